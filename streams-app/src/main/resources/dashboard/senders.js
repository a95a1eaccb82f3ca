// @ts-check
// Who sent each value of a week or a day, and when.
import {get, search, why} from './api.js';
import {dialog, el, refill, scrolling, table} from './dom.js';
import {capital, time} from './words.js';

const OF_ORIGIN = /^(region|feed|measure|age_group|period|state|calendar|(last_)?reported_at|(last_)?load_id|loads|loaded_at|by(_name)?|source)$/;

/** @type {Column[]} */
const COLUMNS = [
  ['Series', row => [row.region, row.measure ?? row.feed, row.age_group].filter(Boolean).join(', ')],
  ['Value', row => Object.entries(row).filter(([field]) => !OF_ORIGIN.test(field)).map(pair => pair.join(' ')).join(', ') || 'empty'],
  ['State', row => capital(row.state)],
  ['Reported', row => row.reported_at && time(row.reported_at)],
  ['Sent', row => row.load_id ? [row.source, el('small', {}, time(row.loaded_at), row.by && ` by ${row.by_name ?? row.by}`, row.loads > 1 && `; in ${row.loads} loads`)] : 'Straight to Kafka'],
];

/** @param {string} region @param {string} period */
export async function showSenders(region, period) {
  const body = el('div', {}, 'Loading…');
  const box = dialog('dialog.broad', `Who sent ${period}`, body, el('button', {onclick: () => box.close()}, 'Close'));
  refill(body, await get('reports?' + search({region, period})).then(
    rows => rows.length ? scrolling('The values', table(COLUMNS, rows)) : 'Nobody has sent a value for this region and period. A parent’s count is the sum of its children’s.',
    error => `Not shown: ${why(error)}.`));
}

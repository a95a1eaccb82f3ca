// @ts-check
// Why an alert was raised: its rule, its figures with their thresholds, its weeks and its history.
import {selection} from './address.js';
import {get, search, why} from './api.js';
import {dialog, el, refill, scrolling, table} from './dom.js';
import {capital, figure, time} from './words.js';

/** @param {unknown} value */
const shown = value => typeof value === 'number' ? figure(value) : value === true ? 'yes' : value || '';

/** @param {Row} alert */
export async function explain(alert) {
  const body = el('div', {}, 'Loading…');
  const box = dialog('dialog.broad', `${alert.title}: ${alert.rule_name}`, body, el('button', {onclick: () => box.close()}, 'Close'));
  refill(body, await get('alerts/explanation?' + search({alert_id: alert.alert_id, ...selection()})).then(told, error => `Not shown: ${why(error)}.`));
}

/** @param {{sentence: string, explanation: string, figures: Row[], weeks: Row[], history: Row[]}} alert */
function told({sentence, explanation, figures, weeks, history}) {
  const fields = Object.keys(weeks[0] ?? {}).filter(field => field === 'week' || weeks.some(week => week[field] && field !== 'region'));
  return [
    el('p', {}, sentence), el('p', {}, el('strong', {}, 'The rule: '), explanation),
    figures.length > 0 && scrolling('Its figures', table([['Figure', row => capital(row.figure)], ['Value', row => shown(row.value), '.figure'], ['Threshold', row => shown(row.threshold), '.figure']], figures)),
    weeks.length > 0 && [el('h3', {}, 'Its weeks'), scrolling('Its weeks', table(['week', ...fields.filter(field => field !== 'week')].map(field => [capital(field), row => shown(row[field])]), weeks))],
    history.length > 0 && [el('h3', {}, 'Its history'), el('ol', {}, history.map(step => el('li', {}, el('strong', {}, step.change), ` on ${time(step.at)}. ${step.sentence}`)))],
  ];
}

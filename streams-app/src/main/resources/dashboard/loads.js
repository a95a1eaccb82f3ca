// @ts-check
// Receipts, the record of loads, and undoing a load.
import {call, get, search, why} from './api.js';
import {el, onOneClick, refill, scrolling, table, valueOf} from './dom.js';
import {ago, capital, count, several, time} from './words.js';

const MAX_NAMED = 12, LOADS_AT_ONCE = 20, ROWS_AT_ONCE = 50;
const COUNTS = ['new', 'changed', 'unchanged', 'ignored', 'rejected'];

/** @type {Column[]} */
const CHANGES = [
  ['Series', row => ['region', 'measure', 'age_group', 'destination', 'signal', 'pathogen'].map(field => row[field]).filter(Boolean).join(', ') || 'A worker’s case'],
  ['Period', row => row.period], ['Field', row => row.field], ['From', row => row.from ?? 'empty', '.figure'], ['To', row => row.to ?? 'empty', '.figure']];

/** @type {Column[]} */
const REJECTS = [['Place', row => row.place], ['Reason', row => row.reason], ['The row', row => row.cells]];

/** @param {Row} load */
const counts = load => COUNTS.filter(key => load[key] > 0).map(key => `${count(load[key])} ${key}`).join(', ') || 'none';

/** All of a load's changed or rejected rows, a page at a time. @param {Row} load @param {string} route @param {string} title @param {Column[]} columns */
function rowsOf(load, route, title, columns) {
  const body = el('div'), path = `loads/${load.load_id}/${route}`;
  /** @type {Row[]} */
  const rows = [];
  const more = async () => {
    const page = await get(`${path}?offset=${rows.length}&limit=${ROWS_AT_ONCE}`).catch(error => ({error}));
    rows.push(...page.rows ?? []);
    refill(body, scrolling(title, table(columns, rows)), page.error && el('p', {role: 'alert'}, `Not shown: ${why(page.error)}.`),
      (page.more || page.error) && el('button.small', {onclick: onOneClick(more), 'data-key': 'more ' + path}, 'Show more'));
  };
  more();
  return el('div.' + route, {}, el('div.heading', {}, el('h3', {}, title),
    el('a', {href: `api/v1/${path}?format=csv`, download: `${route}.csv`, 'aria-label': `${title} as CSV`}, 'CSV')), body);
}

/** A preview is recorded nowhere, so it brings its first rows along. @param {string} title @param {Column[]} columns @param {Row[]} rows @param {number} inAll */
const rowsWith = (title, columns, rows, inAll) => [el('h3', {}, title), scrolling(title, table(columns, rows)),
  inAll > rows.length && el('p.faint', {}, `These are the first ${count(rows.length)}. The load’s receipt will have all.`)];

/** @param {Row} load */
function details(load) {
  const regions = load.new_regions, preview = load.state === 'PREVIEW';
  return [
    load.advice.map((/** @type {string} */ text) => el('p.advice', {}, text)),
    regions.length > 0 && el('p', {}, 'New regions: ', regions.slice(0, MAX_NAMED).join('; '), regions.length > MAX_NAMED && '; and more'),
    load.plan_key && el('p.faint', {}, 'Its plan is kept for later files with this header, unless the load is undone.'),
    load.changed > 0 && (preview ? rowsWith('What would change', CHANGES, load.changes, load.changed) : rowsOf(load, 'changes', 'What changed', CHANGES)),
    load.rejected > 0 && (preview ? rowsWith('Rejected rows', REJECTS, load.rejects, load.rejected) : rowsOf(load, 'rejected', 'Rejected rows', REJECTS)),
  ];
}

/** Of an upload. @param {Row} load @param {() => void} refresh */
export function receipt(load, refresh) {
  const verdict = load.state === 'PREVIEW' ? 'A preview: nothing was changed.' : load.state !== 'LOADED' ? `This load is ${load.state.toLowerCase()}.`
    : load.rows > load.rejected ? 'Loaded.' : 'Nothing was loaded, since no row was accepted.';
  return [
    el('p', {}, el('strong', {}, verdict), ` The reports of ${load.source}: ${counts(load)}.`),
    details(load),
    load.state === 'LOADED' && load.rows > load.rejected && undoButton(load, refresh),
  ];
}

/** The record, with its own search and pages. @param {() => void} refresh */
export function loadRecord(refresh) {
  const list = el('div');
  const field = el('input', {type: 'search', name: 'search', oninput: () => turn([])});
  /** The last load of each page before this one. @type {string[]} */
  let trail = [];
  /** A line is made again only if its load has changed, so what the reader has opened stays. @type {Map<string, HTMLElement>} */
  let lines = new Map();
  const turn = (/** @type {string[]} */ to) => {
    trail = to;
    refresh();
  };
  return {
    element: el('section', {id: 'loads'}, el('div.heading', {}, el('h2', {}, 'Loads'), el('label', {}, 'Search by file, sender or feed', field)), list),
    load: () => get('feeds/loads?' + search({search: valueOf(field), before: trail.at(-1), limit: LOADS_AT_ONCE})),
    /** @param {{loads: Row[], more: boolean}} page */
    draw({loads, more}) {
      lines = new Map(loads.map(load => [JSON.stringify(load), lines.get(JSON.stringify(load)) ?? line(load, refresh)]));
      refill(list, loads.length === 0 && el('p', {}, valueOf(field) ? 'No load matches.' : 'Nothing has been loaded.'), el('ul.alerts', {}, [...lines.values()]),
        el('div.buttons', {},
          trail.length > 0 && el('button.small', {onclick: () => turn(trail.slice(0, -1)), 'data-key': 'newer'}, 'Newer'),
          more && el('button.small', {onclick: () => turn([...trail, loads[loads.length - 1].load_id]), 'data-key': 'older'}, 'Older')));
    },
  };
}

/** @param {Row} load @param {() => void} refresh */
function line(load, refresh) {
  const body = el('div');
  const warnings = load.advice.length + load.notes.length;
  const ontoggle = () => body.hasChildNodes() || refill(body, el('p.faint', {}, `Load ${load.load_id}`),
    load.notes.map((/** @type {string} */ note) => el('p.note', {}, note)), details(load));
  return el('li', {},
    el('div.heading', {},
      el('div', {}, el('strong', {}, load.source), ' ', el('span.badge', {}, load.state === 'LOADED' && load.rows === load.rejected ? 'No row accepted' : capital(load.state)), ' ', counts(load),
        el('p.faint', {}, time(load.at), load.by && ` by ${load.by_name ?? load.by}`, load.undone_at && `; undone ${ago(load.undone_at)}`, load.undone_by && ` by ${load.undone_by}`)),
      load.may_undo && load.rows > load.rejected && undoButton(load, refresh)),
    el('details', {ontoggle}, el('summary', {'data-key': load.load_id}, 'Receipt', warnings > 0 && `, with ${several(warnings, 'note')}`), body));
}

/** It asks first, since an undo cannot itself be undone. @param {Row} load @param {() => void} refresh */
function undoButton(load, refresh) {
  const place = el('div.buttons', {role: 'status'});
  const key = {'data-key': 'undo ' + load.load_id};
  const undo = async () => {
    refill(place, 'Undoing…');
    try {
      await call(`loads/${load.load_id}/undo`, {method: 'POST'});
      refill(place, el('strong', {}, 'Undone.'));
      refresh();
    } catch (error) {
      offer(`Not known to be undone: ${why(error)}. `);
    }
  };
  /** @returns {void} */
  const offer = (trouble = '') => refill(place, trouble, el('button', {...key, 'aria-label': `Undo ${load.source}`, onclick: onOneClick(ask)}, 'Undo'));
  /** @returns {void} */
  const ask = () => refill(place, el('button.chief', {onclick: onOneClick(undo)}, 'Yes, undo it'), el('button', {...key, onclick: onOneClick(() => offer())}, 'Keep it'));
  offer();
  return place;
}

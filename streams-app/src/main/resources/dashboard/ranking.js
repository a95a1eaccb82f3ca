// @ts-check
// The table of regions.
import {el, regionLink, scrolling, table} from './dom.js';
import {cell} from './sections.js';
import {badge} from './words.js';

/** @type {Record<string, string>} */
const CLASSES = {count: '.figure', rate: '.figure.wide', missed: '.figure', level: '', intensity: '.wide', trend: '.wide', lag: '.figure.wide'};

/**
 * @param {Row} listed @param {string} order @param {(order: string) => void} onSort
 * @param {Set<string> | null} picked null if there is nothing to compare @param {(region: string) => void} onPick
 */
export function ranking({headings, rows}, order, onSort, picked, onPick) {
  /** @param {string} key @param {string} label @param {(row: Row) => unknown} content @returns {Column} */
  const sortable = (key, label, content) => {
    const active = order.replace(/^-/, '') === key, descending = (order === key) !== (key === 'name');
    return [el('button.sort', {onclick: () => onSort(order === key ? '-' + key : key), 'data-key': 'sort ' + key},
      label, active && el('span', {'aria-hidden': true}, descending ? '\u00a0↓' : '\u00a0↑')),
    content, CLASSES[key], {'aria-sort': active && (descending ? 'descending' : 'ascending')}];
  };
  /** @type {Column[]} */
  const columns = [
    sortable('name', 'Region', row => [regionLink(row.region, row.name), ' ', row.severity && badge(row), row.note && el('small', {}, row.note)]),
    ['26 weeks', sparkline, '.wide'],
    ...Object.entries(headings).map(([key, label], i) => sortable(key, label, row => cell(row.cells[i]))),
  ];
  if (picked) {
    columns.push(['Compare', row => el('input', {type: 'checkbox', checked: picked.has(row.region), 'aria-label': 'Compare ' + row.name,
      'data-key': 'pick ' + row.region, onchange: () => onPick(row.region)}), '.pick']);
  }
  return scrolling('The table of regions', table(columns, rows));
}

/** The count, over a grey area up to the top of the expected range. @param {Row} row */
function sparkline(row) {
  /** @type {{counts: number[], highs: number[]}} */
  const {counts, highs} = {counts: row.counts, highs: row.highs};
  const top = Math.max(1, ...counts, ...highs);
  const x = (/** @type {number} */ i) => (4 * (i + 26 - counts.length)).toFixed(0), y = (/** @type {number} */ value) => (29 - 27 * value / top).toFixed(1);
  const area = highs.map((high, i) => high == null || highs[i - 1] == null ? '' : `M${x(i - 1)} 29V${y(highs[i - 1])}L${x(i)} ${y(high)}V29z`);
  const line = counts.map((value, i) => value == null ? '' : counts[i - 1] == null ? `M${x(i)} ${y(value)}h0` : `L${x(i)} ${y(value)}`);
  return el('svg.spark', {viewBox: '-2 0 104 31', 'aria-hidden': true}, el('path.area', {d: area.join('')}), el('path', {d: line.join('')}));
}

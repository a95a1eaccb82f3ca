// @ts-check
// Sets what the service has worded: sections, cells and tiles.
import {address} from './address.js';
import {el, scrolling} from './dom.js';

/** @param {Row} value */
export const cell = ({text, small, strong}) => [strong ? el('strong', {}, text) : text, small && el('small', {}, small)];

/** @param {Row[]} all */
export const tiles = all => el('dl.tiles', {}, all.map(tile => el('div', {}, el('dt', {}, tile.label), el('dd', {}, el('strong', {}, tile.value), el('small', {}, tile.note)))));

/** @param {Row | null} worded @param {...unknown} more */
export const section = (worded, ...more) => worded && el('section', {id: worded.id}, el('h2', {}, worded.heading),
  worded.blocks.map((/** @type {Row} */ each) => each.style === 'TABLE' ? scrolling(worded.heading, table(each)) : sentence(each)), more);

/** @param {Row} block */
function sentence({style, text, links, more}) {
  const named = links.map((/** @type {Row} */ link, /** @type {number} */ i) => [i > 0 && '; ',
    el('a', {href: address('/region', {name: link.region, alert: link.alert}), 'data-key': text + link.text}, link.text)]);
  return el(style === 'NOTE' ? 'p.faint.small' : style === 'WARNING' ? 'p.advice' : 'p', {},
    links.length ? [el('strong', {}, text + ': '), named, more && '; ' + more, '.'] : text);
}

/** @param {Row} block */
function table({headings, rows}) {
  return el('table.worded', {},
    el('thead', {}, el('tr', {}, headings.map((/** @type {string} */ heading) => heading ? el('th', {scope: 'col'}, heading) : el('td')))),
    el('tbody', {}, rows.map((/** @type {Row[]} */ row) => el('tr', {}, row.map((each, i) => i ? el('td', {'data-label': headings[i]}, cell(each)) : el('th', {scope: 'row'}, cell(each)))))));
}

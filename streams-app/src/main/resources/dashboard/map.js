// The week's levels on a map. Each has a pattern as well as a colour, and the table says the same in words.
import {address} from './address.js';
import {el} from './dom.js';
import {SHARES, SIGNS} from './words.js';

const MOST_SIGNS = 80;
const AGAINST_EXPECTED = {VERY_HIGH: 'Over twice the top of the expected range', HIGH: 'Above that range', USUAL: 'Within it, or below', UNKNOWN: 'Incomplete or unknown'};

const pattern = (id, ...content) => el('pattern', {id, width: 14, height: 14, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(45)'}, content);

/** The outlines are made once, and only their classes change. */
export function regionMap({width, height, shapes}, ofPathogen) {
  const legend = ofPathogen ? SHARES : AGAINST_EXPECTED;
  const paths = shapes.map(shape => el('path', {d: shape.path}, shape.region && el('title')));
  const signs = el('g');
  const onclick = event => {
    const region = shapes[paths.indexOf(event.target)]?.region;
    if (region) location.hash = address('/region', {name: region});
  };
  const element = el('section', {id: 'map'}, el('h2', {}, ofPathogen ? 'Positivity in the latest week' : 'The latest week against the expected'),
    el('svg.map', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'A map of the levels that the table of regions lists', onclick},
      el('defs', {},
        pattern('striped', el('rect', {width: 14, height: 14, fill: '#f6c36b'}), el('rect', {width: 3, height: 14, fill: '#b86e00'})),
        pattern('dotted', el('rect', {width: 14, height: 14, fill: '#fff'}), el('circle', {cx: 7, cy: 7, r: 1.8, fill: '#7a8493'}))),
      paths, signs),
    el('ul.legend', {}, Object.entries(legend).map(([level, text]) =>
      el('li', {}, el('svg.map', {viewBox: '0 0 42 28', 'aria-hidden': true}, el('path.' + level, {d: 'M1 1h40v26h-40z'})), text)),
    el('li', {}, '▲ ◆ ● Active alert')));
  return {
    element,
    draw(regions) {
      const byRegion = new Map(regions.map(row => [row.region, row]));
      shapes.forEach((shape, i) => {
        const row = byRegion.get(shape.region), level = !row || row.behind ? 'UNKNOWN' : row.level;
        if (!shape.region) return;
        paths[i].setAttribute('class', level);
        paths[i].firstChild.textContent = `${row?.name ?? shape.region}: ${legend[level]}`;
      });
      const alerted = shapes.filter(shape => byRegion.get(shape.region)?.alerts.length);
      signs.replaceChildren(...(alerted.length > MOST_SIGNS ? [] : alerted).map(({region, x, y}) =>
        el('text', {x, y, 'font-size': Math.round(Math.max(width / 45, height / 24))}, SIGNS[byRegion.get(region).alerts[0].severity])));
    },
  };
}

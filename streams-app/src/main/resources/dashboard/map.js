// @ts-check
// One layer at a time on a map. Each shade differs in lightness or pattern too, and the table says the same in words.
import {address, changed, query} from './address.js';
import {el, refill, valueOf} from './dom.js';
import {SIGNS} from './words.js';

/** @param {string} id @param {...unknown} content */
const pattern = (id, ...content) => el('pattern', {id, width: 14, height: 14, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(45)'}, content);

/** The outlines are made once, and only their classes change. @param {{width: number, height: number, shapes: Row[]}} drawing */
export function regionMap({width, height, shapes}) {
  const titles = shapes.map(() => el('title'));
  const paths = shapes.map((shape, i) => el('path', {d: shape.path, onclick: () => shape.region && (location.hash = address('/region', {name: shape.region}))}, titles[i]));
  const [heading, signs, legend] = [el('div.heading'), el('g'), el('ul.legend')];
  const element = el('section', {id: 'map'}, heading,
    el('svg.map', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'A map of what the table of regions lists'},
      el('defs', {},
        pattern('striped', el('rect', {width: 14, height: 14, fill: '#f0a23c'}), el('rect', {width: 3, height: 14, fill: '#8a3800'})),
        pattern('dotted', el('rect', {width: 14, height: 14, fill: '#fff'}), el('circle', {cx: 7, cy: 7, r: 1.8, fill: '#7a8493'}))),
      paths, signs),
    legend);

  /** @param {Row[]} layers @param {Record<string, string>} marks */
  function draw(layers, marks) {
    const layer = layers.find(each => each.id === query().get('map')) ?? layers[0];
    const shades = new Map(Object.entries(layer.shades)), severities = new Map(Object.entries(marks));
    const onchange = (/** @type {Event} */ event) => {
      history.replaceState(null, '', changed({map: valueOf(event.target)}));
      draw(layers, marks);
    };
    refill(heading, el('h2', {}, 'Map'), el('select', {onchange, name: 'map', 'aria-label': 'What the map shows', 'data-key': 'map'},
      layers.map(each => el('option', {value: each.id, selected: each === layer}, each.title))));
    shapes.forEach((shape, i) => {
      if (!shape.region) return;
      paths[i].setAttribute('class', 'shade' + (shades.get(shape.region) ?? 0));
      titles[i].textContent = `${shape.name}: ${layer.legend[shades.get(shape.region) ?? 0]}`;
    });
    refill(signs, shapes.filter(shape => severities.has(shape.region)).map(({region, x, y}) =>
      el('text', {x, y, 'font-size': Math.round(Math.max(width / 45, height / 24))}, SIGNS[severities.get(region) ?? ''])));
    refill(legend, Object.entries(layer.legend).reverse().map(([shade, text]) =>
      el('li', {}, el('svg.map', {viewBox: '0 0 42 28', 'aria-hidden': true}, el('path.shade' + shade, {d: 'M1 1h40v26h-40z'})), text)),
    severities.size > 0 && el('li', {}, '▲ ◆ ● Active alert'));
  }

  return {element, draw};
}

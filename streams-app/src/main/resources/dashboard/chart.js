// A titled chart that can be saved. Lines differ by dash as well as by colour.
import uPlot from './uPlot.esm.js';
import {saveCsv, saveImage} from './chart-files.js';
import {el} from './dom.js';
import {figure} from './words.js';

export const INK = '#1b2430', BLUE = '#0b5c99', ORANGE = '#d97b00', GREY = '#7a8493';
export const DASHED = [7, 4], DOTTED = [2, 3];

const HEIGHT = 240;
const AXIS = {stroke: '#566070', grid: {stroke: '#eef1f4', width: 1}, ticks: {show: false}, font: '12px system-ui', labelFont: '12px system-ui', labelSize: 18};
const COMPACT = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 3});
const plots = new Set();

export const line = (label, field, stroke, more) => ({label, field, stroke, width: 2, ...more});
export const nthLine = (label, field, i) => line(label, field, [BLUE, ORANGE, INK, '#00876c', '#a23b8c', GREY, '#5aa9dd', '#8a3800'][i % 8],
  {dash: [undefined, DASHED, DOTTED][i % 3], width: i % 6 < 3 ? 2 : 1});
export const dots = (label, field, stroke, more) => ({label, field, stroke, paths: () => null, points: {show: true, size: 5, fill: stroke}, ...more});
export const rings = (label, field, stroke, size) => dots(label, field, stroke, {points: {show: true, size, width: 2, fill: 'transparent'}});
export const band = (low, high, colour) => [low, high].map(field => ({field, stroke: colour + '55', width: 1, band: colour + '33'}));

/**
 * Rows are drawn in their order, one step apart, and named by the field x.
 * Only the last `recent` are in view at first; `shaded` picks those with a tinted background; `axes` are the titles of x and y.
 * @param {{title: string, note: string, rows: Row[], x: string, series: (Row | Row[])[], id?: string, recent?: number, stacked?: boolean,
 *   axes?: string[], top?: number, shaded?: (row: Row) => boolean, onpick?: (x: string) => unknown}} chart
 */
export function chart({title, note, rows, x, series, recent = Infinity, shaded, onpick, id, stacked, axes = [], top = Infinity}) {
  const subject = document.querySelector('h1[data-subject]')?.dataset.subject;
  const named = (subject ? subject + ': ' : '') + title;
  series = series.flat().filter(each => rows.some(row => row[each.field] != null));
  if (!series.length) return null;
  const holder = el('div', {role: 'img', 'aria-label': `${title}. The CSV has its data.`});
  const columns = [x, ...new Set(series.map(each => each.field))];
  const whole = rows.length > recent && el('button', {'data-key': 'all ' + title, 'aria-pressed': 'false'}, 'All dates');
  // A stack is drawn from its top, so that each part covers only those above it.
  if (stacked) series.reverse();
  const height = (row, i) => row[series.at(-1).field] == null ? null : series.slice(i).reduce((sum, each) => sum + (row[each.field] ?? 0), 0);
  const plot = new uPlot(options(rows, x, series, shaded, axes, top),
    [rows.map((row, i) => i), ...series.map((each, i) => rows.map(row => stacked ? height(row, i) : row[each.field] ?? null))], holder);
  const view = all => plot.setScale('x', {min: all ? 0 : Math.max(0, rows.length - recent), max: rows.length - 1});
  if (whole) {
    view(false);
    whole.addEventListener('click', () => {
      const all = whole.ariaPressed !== 'true';
      whole.ariaPressed = all;
      whole.textContent = all ? 'Recent dates' : 'All dates';
      view(all);
    });
  }
  if (onpick) plot.over.addEventListener('click', () => plot.cursor.idx != null && !plot.select.width && onpick(rows[plot.cursor.idx][x]));
  keepSized(plot, holder);
  return el('section', {id},
    el('div.heading', {}, el('h2', {}, title), el('div.buttons', {}, whole,
      el('button', {onclick: () => saveCsv(named, columns, rows), 'data-key': 'csv ' + title, 'aria-label': 'CSV of ' + title}, 'CSV'),
      el('button', {onclick: () => saveImage(named, plot, series), 'data-key': 'image ' + title, 'aria-label': 'Image of ' + title}, 'Image'))),
    el('p.faint', {}, note), holder);
}

function options(rows, x, series, shaded, [xTitle, yTitle], top) {
  const name = i => rows[i]?.[x] ?? '';
  return {
    width: 300,
    height: HEIGHT,
    padding: [10, 30, 0, 0],
    scales: {x: {time: false}, y: {range: (plot, least, most) => uPlot.rangeNum(Math.min(0, least), most > 0 ? Math.min(most, top) : 1, 0.05, true)}},
    axes: [
      {...AXIS, label: xTitle, size: 28, space: String(name(0)).length > 4 ? 90 : 40, incrs: [1, 2, 5, 7, 13, 28, 52, 91, 182, 364, 728, 3640], values: (plot, ticks) => ticks.map(name)},
      {...AXIS, label: yTitle, size: 46, values: (plot, ticks) => ticks.map(COMPACT.format)},
    ],
    series: [{label: 'At', class: 'at', value: (plot, i) => name(i)}, ...series.map(each => ({
      points: {show: false}, ...each, class: each.band ? 'unseen' : each.paths ? 'dot' : each.fill ? 'area' : 'line', value: (plot, value, index, i) => value == null ? '' : figure(rows[i][each.field]),
    }))],
    legend: {markers: {dash: (plot, i) => series[i - 1].dash === DOTTED ? 'dotted' : series[i - 1].dash ? 'dashed' : 'solid',
      fill: (plot, i) => series[i - 1].fill ?? series[i - 1].points?.fill}},
    bands: series.flatMap((each, i) => each.band && each.field.endsWith('high') ? [{series: [i + 1, i], fill: each.band}] : []),
    hooks: {drawClear: [plot => shaded && shade(plot, rows, shaded)]},
  };
}

function shade(plot, rows, shaded) {
  const {ctx, bbox} = plot;
  const at = i => Math.round(Math.min(bbox.left + bbox.width, Math.max(bbox.left, plot.valToPos(i, 'x', true))));
  ctx.save();
  ctx.fillStyle = '#fdf1dc';
  rows.forEach((row, i) => shaded(row) && ctx.fillRect(at(i - 0.5), bbox.top, at(i + 0.5) - at(i - 0.5), bbox.height));
  ctx.restore();
}

/** Also frees the charts that have left the page. */
function keepSized(plot, holder) {
  const observer = new ResizeObserver(() => holder.clientWidth && plot.setSize({width: holder.clientWidth, height: HEIGHT}));
  observer.observe(holder);
  plots.add({plot, holder, observer});
  requestAnimationFrame(() => plots.forEach(each => {
    if (!each.holder.isConnected) {
      each.observer.disconnect();
      each.plot.destroy();
      plots.delete(each);
    }
  }));
}

// A chart as a CSV file, or as an image.
import {save} from './dom.js';

const COUNTS = /^(count|total.*|confirmed.*|reported|cases|deaths|late|silent|untested|unconfirmed)$/;
let threshold = 0, dated = '';

/** The service's threshold for exports, and the date that is being looked at, which a file's name and title give. */
export function describeFiles(hideBelow, asOf) {
  threshold = hideBelow;
  dated = asOf ? `, as known on ${asOf}` : '';
}

const isSmall = value => value > 0 && value < threshold && threshold > 1;

/** A row with a small count keeps only its date, since the other figures could give the count away. */
function published(row, columns) {
  if (!Object.entries(row).some(([field, value]) => COUNTS.test(field) && isSmall(value))) return columns.map(column => row[column] ?? '');
  return columns.map((column, i) => i === 0 ? row[column] : COUNTS.test(column) && isSmall(row[column]) ? '<' + threshold : '');
}

/** A heading can hold a user's text, which must not become a formula. */
const heading = text => /^\w+$/.test(text) ? text : `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

export function saveCsv(title, columns, rows) {
  const lines = [columns.map(heading), ...rows.map(row => published(row, columns))];
  save(new Blob(lines.map(cells => cells.join(',') + '\n'), {type: 'text/csv'}), title + dated, 'csv');
}

/** With its title and its legend, which are no part of the plot's own canvas. */
export function saveImage(title, plot, series) {
  const source = plot.ctx.canvas, scale = source.width / plot.width, LINE = 18;
  const legend = series.filter(each => each.label);
  const canvas = Object.assign(document.createElement('canvas'), {width: source.width + 24 * scale, height: source.height + (48 + LINE * legend.length) * scale});
  const pen = canvas.getContext('2d');
  pen.scale(scale, scale);
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(source, 12, 34, plot.width, plot.height);
  Object.assign(pen, {fillStyle: '#1b2430', font: '600 15px system-ui'}).fillText(title + dated, 12, 24, plot.width);
  pen.font = '12px system-ui';
  legend.forEach((each, i) => {
    const y = plot.height + 44 + LINE * i;
    Object.assign(pen, {strokeStyle: each.stroke, lineWidth: 2}).setLineDash(each.dash ?? []);
    pen.stroke(new Path2D(each.paths ? `M67 ${y}a3 3 0 1 0 0-.01` : `M58 ${y}h24`));
    pen.fillText(each.label, 90, y + 4);
  });
  canvas.toBlob(blob => save(blob, title + dated, 'png'));
}

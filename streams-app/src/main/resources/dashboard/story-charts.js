// @ts-check
// The charts whose rows the service has made: the missed, the infections, the seasons and the forecast.
import {BLUE, DASHED, DOTTED, GREY, INK, ORANGE, band, chart, dots, line} from './chart.js';

const PARTS = [['reported', 'Reported', '#5b6675'], ['late', 'Late', '#5aa9dd'], ['silent', 'At silent places', '#a23b8c'], ['untested', 'Untested', '#f6c36b'], ['unconfirmed', 'Unconfirmed', ORANGE]];
const EARLIER = ['#0b5c99', '#5aa9dd', '#7a8493', '#a9b1bc', '#c9d0d9'];

/** @param {string} title @param {Row[]} rows @param {(week: string) => unknown} [onpick] */
export const fanChart = (title, rows, onpick) => chart({
  title, rows, onpick, x: 'week', id: 'fan',
  note: (rows.some(row => row.expected != null) ? 'The grey band holds 95% of ordinary weeks.' : '') + (rows.some(row => row.forecast != null) ? ' The orange bands hold the forecast with a chance of 50% and 95%.' : ''),
  series: [line('Reported', 'count', INK), line('Expected', 'expected', GREY, {dash: DASHED}), band('expected_low', 'expected_high', GREY),
    line('Nowcast', 'nowcast', BLUE, {dash: DOTTED}), band('nowcast_low', 'nowcast_high', BLUE),
    line('Forecast', 'forecast', ORANGE), band('forecast_low', 'forecast_high', ORANGE), band('likely_low', 'likely_high', ORANGE)],
});

/** @param {{label: string, rows: Row[]}} parts @param {(week: string) => unknown} onpick */
export function partsChart({label, rows}, onpick) {
  const present = PARTS.filter(([field]) => rows.some(row => row[field] > 0));
  return chart({
    title: `Reported and missed ${label}`, rows, onpick, x: 'week', id: 'parts', stacked: true,
    note: 'Each week, with the missed stacked on the reported. Click a week to see who sent it.',
    series: present.map(([field, name, colour]) => line(name, field, colour, {fill: colour, width: 1})),
  });
}

/** @param {{rows: Row[]}} infections */
export function infectionCharts({rows}) {
  const point = {points: {show: true, size: 8, fill: ORANGE}};
  return [
    rows.some(row => row.estimated != null) && chart({
      title: 'Infections against reported cases', rows, x: 'month', id: 'infections',
      note: 'Each month, by the day of infection. The band is a 95% interval.' + (rows.some(row => row.survey != null) ? ' A point is what that month’s surveys of prevalence imply.' : ''),
      series: [line('Infections', 'estimated', BLUE), band('estimated_low', 'estimated_high', BLUE), line('Reported', 'reported', INK), dots('Surveys', 'survey', ORANGE, point)],
    }),
    rows.some(row => row.antibodies != null) && chart({
      title: 'Infections so far', rows, x: 'month', id: 'cumulative',
      note: 'Up to each month’s end. A point is the people with antibodies in that month’s surveys, who were infected some weeks before.',
      series: [line('Infections', 'cumulative', BLUE), band('cumulative_low', 'cumulative_high', BLUE), dots('Surveys', 'antibodies', ORANGE, point)],
    }),
  ];
}

/** @param {{label: string, rows: Row[]}} seasons @param {string} counted */
export function seasonChart({label, rows}, counted) {
  const earlier = [...new Set(rows.flatMap(Object.keys))].filter(field => field.startsWith('total_') && field !== 'total_' + label).sort().reverse();
  // A pandemic's peak would flatten every other season.
  const top = rows[0]?.very_high ? 1.5 * Math.max(rows[0].very_high, ...rows.map(row => row['total_' + label] ?? 0)) : Infinity;
  return chart({
    title: `The season ${label} over earlier ones: ${counted}`, rows, x: 'week', id: 'seasons', top,
    note: (top < Infinity ? 'The level lines are this season’s thresholds.' : '') + (rows.some(row => earlier.some(field => row[field] > top)) ? ' Far higher peaks are cut off.' : ''),
    series: [earlier.map((field, i) => line(field.slice('total_'.length), field, EARLIER[i], {width: 1})), line(label, 'total_' + label, INK, {width: 3}),
      [['Epidemic', 'epidemic', '#00876c'], ['Medium', 'medium', '#e0a030'], ['High', 'high', ORANGE], ['Very high', 'very_high', '#8a3800']]
        .map(([name, field, colour], i) => line(name, field, colour, {dash: i % 2 ? DOTTED : DASHED, width: 1.5}))].flat(),
  });
}

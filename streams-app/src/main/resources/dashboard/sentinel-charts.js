// Healthcare workers' infections beside the public's: inventories, fits, lag and spatial agreement.
import {BLUE, DASHED, GREY, INK, ORANGE, chart, dots, line} from './chart.js';
import {el} from './dom.js';
import {figure, several} from './words.js';

const DAY_MS = 86_400_000;

export function sentinelCharts({inventories, fits, lag, correlations, spatialLags}) {
  return [
    inventory('Reported cases among the public', 'cases', inventories, fits),
    inventory('Cases among healthcare workers', 'hcw', inventories, fits),
    lag && together(inventories, lag),
    lag && lagCurve(lag),
    chart({
      title: 'Agreement across its regions',
      note: 'The correlation of workers’ and reported infections across regions. It is low when some regions miss more than others.',
      rows: correlations,
      x: 'date',
      series: [line('That day', 'daily', BLUE), line('Up to that day', 'cumulative', ORANGE, {dash: DASHED})],
    }),
    chart({
      title: 'Agreement across its regions, by lag',
      note: 'The same on average, with workers’ infections taken this many days earlier.',
      rows: spatialLags,
      x: 'lag_days',
      axes: ['Days of lag', 'Correlation'],
      series: [line('Daily', 'mean_daily', BLUE), line('Cumulative', 'mean_cumulative', ORANGE, {dash: DASHED})],
    }),
  ];
}

function inventory(title, feed, inventories, fits) {
  const fit = fits.find(row => row.feed === feed && row.best);
  const fitted = fit ? curve(fit) : () => null;
  return chart({
    title,
    note: 'Each day, as reported and moved back to the day of infection. This is no estimate of all infections. Tinted days still depend on reports to come.' + (fit
      ? ` Best fit: ${fit.distribution}, with its median on ${fit.median} (${fit.median_low} to ${fit.median_high})${fit.whole_wave ? '' : ', of a wave that is cut off'}.`
      : ''),
    rows: inventories.filter(row => row.feed === feed).map(row => ({...row, fitted: fitted(row.date)})),
    x: 'date',
    recent: 240,
    shaded: row => row.provisional,
    series: [dots('Reported', 'confirmed', GREY, {points: {show: true, size: 3, fill: GREY}}), line('By day of infection', 'infections', BLUE), line('Fit', 'fitted', ORANGE, {dash: DASHED})],
  });
}

/** A fit's infections on a date. Its mean and standard deviation fix each of the three shapes. */
function curve({distribution, mean_day: mean, sd_days: sd, infections, window_from: from, window_to: to}) {
  const spread = Math.log(1 + (sd / mean) ** 2), shape = (mean / sd) ** 2;
  // Stirling's series for ln Γ, taken three steps up, where it is good for any shape.
  const z = shape + 3;
  const logGamma = (z - 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2 + 1 / (12 * z) - Math.log(shape * (shape + 1) * (shape + 2));
  const normal = (distance, variance) => Math.exp(-(distance ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
  const density = {
    normal: t => normal(t - mean, sd ** 2),
    lognormal: t => normal(Math.log(t / mean) + spread / 2, spread) / t,
    gamma: t => Math.exp(shape * Math.log(t * shape / mean) - t * shape / mean - logGamma) / t,
  }[distribution];
  return date => date < from || date > to ? null : Math.round(100 * infections * density((new Date(date) - new Date(from)) / DAY_MS + 0.5)) / 100;
}

/** Each as a percentage of its own peak, since workers' cases are far fewer. */
function together(inventories, {window_from: from, window_to: to}) {
  const days = new Map();
  for (const feed of ['hcw', 'cases']) {
    const own = inventories.filter(row => row.feed === feed && row.date >= from && row.date <= to && row.infections != null);
    const peak = Math.max(1e-9, ...own.map(row => row.infections));
    own.forEach(row => days.set(row.date, {date: row.date, ...days.get(row.date), [feed + '_percent']: Math.round(1000 * row.infections / peak) / 10}));
  }
  return chart({
    title: 'Healthcare workers and the public together',
    id: 'together',
    note: 'Both by day of infection, in the window of the lag.',
    rows: [...days.values()].sort((a, b) => a.date.localeCompare(b.date)),
    x: 'date',
    axes: [undefined, 'Percent of its own peak'],
    series: [line('Healthcare workers', 'hcw_percent', ORANGE), line('The public', 'cases_percent', BLUE, {dash: DASHED})],
  });
}

function lagCurve(lag) {
  const title = 'Days by which reports trail healthcare workers';
  const note = lag.lag_days == null
    ? `No lag can be told: ${lag.reason}.`
    : `${several(lag.lag_days, 'day')} (95% interval, tinted: ${lag.lag_low} to ${lag.lag_high}), where the correlation is ${figure(lag.correlation_at_lag)}.`
      + (lag.allowance_days ? ` The feeds’ different kinds of date explain ${lag.allowance_days}.` : '')
      + (lag.reason ? ` Note that ${lag.reason}.` : '');
  return chart({
    title,
    note,
    rows: lag.cross_correlation.map(row => ({...row, best: row.lag_days === lag.lag_days ? row.correlation : null})),
    x: 'lag_days',
    axes: ['Days by which reports are taken to trail', 'Correlation'],
    shaded: row => lag.lag_days != null && lag.lag_low <= row.lag_days && row.lag_days <= lag.lag_high,
    series: [line('Correlation', 'correlation', BLUE), dots('Best', 'best', INK, {points: {show: true, size: 9, fill: INK}})],
  }) ?? el('section', {}, el('h2', {}, title), el('p', {}, note));
}

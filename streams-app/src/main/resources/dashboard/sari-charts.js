// A region's weekly series against what is expected, and their episodes.
import {BLUE, DASHED, DOTTED, GREY, INK, ORANGE, band, chart, dots, line, nthLine, rings} from './chart.js';
import {el, table} from './dom.js';
import {showSenders} from './senders.js';
import {capital, count, figure, missedRange, missedShare, pathogen, percent, period} from './words.js';

const RECENT_EPISODES = 4;

const FINDINGS = {SARI_UNDER_REPORTING: 'Under-reported', UNEXPLAINED_EXCESS: 'Excess'};

/** What its alerts said, so that the page has one verdict. */
function finding(episode, alerts) {
  const own = alerts.filter(alert => alert.measure === episode.measure && !alert.age_group && alert.start === episode.start_week && alert.state !== 'RETRACTED');
  const alert = Object.keys(FINDINGS).map(rule => own.find(each => each.rule === rule)).find(Boolean);
  return !alert ? 'No alert' : FINDINGS[alert.rule] + (alert.end < episode.end_week ? ` up to ${alert.end}` : '');
}

const within = (episode, week) => episode.start_week <= week && week <= episode.end_week;

export function episodes({estimates, alerts}) {
  const newestFirst = [...estimates].sort((a, b) => (b.end_week ?? '').localeCompare(a.end_week ?? ''));
  const columns = [
    ['Episode', row => [capital(row.measure), row.start_week && el('small', {}, period(row.start_week, row.end_week))]],
    ['Finding', row => [finding(row, alerts), el('small', {}, row.reason)]],
    ['Cause', row => row.cause ? pathogen(row.cause) : '–', '.wide'],
    ['Excess', row => [count(row.cum_novelty), row.cum_novelty_low != null && el('small', {}, `${count(row.cum_novelty_low)} to ${count(row.cum_novelty_high)}`)], '.figure.wide'],
    ['Confirmed as the watched pathogen', row => count(row.cum_confirmed), '.figure.wide'],
    ['Missed for each confirmed', row => row.rate_low == null ? '–' : [figure(row.live_rate), el('small', {}, `${figure(row.rate_low)} to ${figure(row.rate_high)}`)], '.figure.wide'],
    ['Share missed', row => row.rate_low == null ? '–' : [el('strong', {}, percent(missedShare(row.live_rate))),
      el('small', {}, missedRange(row))], '.figure'],
  ];
  const older = newestFirst.slice(RECENT_EPISODES);
  return estimates.length > 0 && el('section', {id: 'episodes'},
    el('h2', {}, 'Episodes'),
    el('p.faint', {}, 'Intervals are 95%, and allow for reports that are still to come.'),
    table(columns, newestFirst.slice(0, RECENT_EPISODES)),
    older.length > 0 && el('details', {}, el('summary', {'data-key': 'episodes'}, `${older.length} earlier`), table(columns, older)));
}

export function sariCharts({weeks, estimates, pathogens, ages}) {
  return ['cases', 'deaths'].map(measure => {
    const series = withGaps(weeks.filter(row => row.measure === measure));
    const own = estimates.filter(row => row.measure === measure && row.start_week);
    const latest = own.findLast(episode => episode.rate_low != null);
    return [againstExpected(measure, series, own), latest && latest === own.at(-1) && confirmedAndMissing(measure, series, latest),
      byPathogen(measure, pathogens.filter(row => row.measure === measure && !row.age_group)), byAge(measure, ages.filter(row => row.measure === measure))];
  });
}

/** A row for each week, with a field for each group. */
export function spread(rows, group, value) {
  const weeks = new Map();
  for (const row of rows) {
    if (!weeks.has(row.week)) weeks.set(row.week, {week: row.week});
    weeks.get(row.week)[group(row)] = value(row);
  }
  return withGaps([...weeks.values()].sort((a, b) => a.week.localeCompare(b.week)));
}

function byPathogen(measure, rows) {
  const names = [...new Set(rows.map(row => row.pathogen))];
  return (names.length > 1 || rows.some(row => row.estimated != null)) && chart({
    title: `Confirmed ${measure} by pathogen`,
    note: 'Each week. One patient can have two pathogens.',
    rows: spread(rows, row => 'confirmed_' + row.pathogen, row => row.confirmed),
    x: 'week',
    recent: 80,
    series: names.map((name, i) => nthLine(pathogen(name), 'confirmed_' + name, i)),
  });
}

function byAge(measure, rows) {
  return chart({
    title: `${capital(measure)} by age`,
    note: 'Each week, from all causes.',
    rows: spread(rows, row => 'total_' + row.age_group, row => row.total),
    x: 'week',
    recent: 80,
    series: [...new Set(rows.map(row => row.age_group))].map((group, i) => nthLine(group, 'total_' + group, i)),
  });
}

/** A week that was never reported has no row, and must not be drawn over. */
function withGaps(series) {
  const following = week => {
    const [year, number] = week.split('-W').map(Number);
    return number < 52 ? `${year}-W${String(number + 1).padStart(2, '0')}` : `${year + 1}-W01`;
  };
  const rows = [];
  for (const row of series) {
    while (rows.length && following(rows.at(-1).week) < row.week) rows.push({week: following(rows.at(-1).week)});
    rows.push(row);
  }
  return rows;
}

function againstExpected(measure, series, own) {
  return chart({
    title: `${measure === 'cases' ? 'SARI cases' : 'Deaths'} against the expected`,
    note: 'Each week, from all causes. Episodes are tinted, and the grey band holds 95% of ordinary weeks.' + (series.some(row => row.nowcast != null) ? ' The blue band is the nowcast’s 95% interval.' : ''),
    rows: series.map(row => ({...row, total_at_alarm: row.alarm ? row.total : null, total_at_change_point: row.change_point ? row.total : null})),
    x: 'week',
    recent: Math.max(80, series.filter(row => row.week >= own.at(-1)?.start_week).length + 26),
    id: 'weeks',
    onpick: week => showSenders(series.find(row => row.region).region, week),
    shaded: row => own.some(episode => within(episode, row.week)),
    series: [
      line('Reported', 'total', INK), line('Expected', 'expected', GREY, {dash: DASHED}), band('expected_low', 'expected_high', GREY),
      line('Nowcast', 'nowcast', BLUE, {dash: DOTTED}), band('nowcast_low', 'nowcast_high', BLUE),
      dots('Alarm', 'total_at_alarm', ORANGE), rings('Change point', 'total_at_change_point', BLUE, 12),
    ],
  });
}

function confirmedAndMissing(measure, series, episode) {
  const own = series.filter(row => within(episode, row.week));
  const sum = excess => own.reduce((all, row) => all + (excess(row) ?? 0), 0);
  const overExpected = row => row.excess;
  const overBaseline = row => row.total == null || row.baseline == null ? null : row.total - row.baseline - episode.mean_error;
  // After a rupture the estimate rests on the paper's baseline, and the chart must add up to the estimate.
  const excess = Math.abs(sum(overExpected) - episode.cum_novelty) <= 1 ? overExpected : overBaseline;
  const rows = own.map(row => ({week: row.week, confirmed: row.confirmed, excess: excess(row) == null ? null : Math.round(excess(row))}));
  const dotted = {points: {show: rows.length < 3, size: 7}};
  return chart({
    title: `Confirmed and missing ${measure}`,
    note: `The excess as reported so far, ${period(episode.start_week, episode.end_week)}. ` + (episode.explained > 0
      ? `Of what lies above the confirmed, other pathogens explain ${count(episode.explained)}, and the rest is missing.` : 'What lies above the confirmed is missing.'),
    rows,
    x: 'week',
    series: [line('Excess', 'excess', ORANGE, {fill: '#f8dfb6', dash: DASHED, ...dotted}), line('Confirmed', 'confirmed', BLUE, {fill: '#8fb7d6', ...dotted})],
  });
}

// @ts-check
// A region's whole weekly history: against what is expected, by pathogen and by age.
import {BLUE, DASHED, DOTTED, GREY, INK, ORANGE, band, chart, dots, line, nthLine, rings} from './chart.js';

const RECENT = 80;

/** @param {{story: Row, weeks: Row[], pathogens: Row[], ages: Row[]}} data @param {string} counted @param {(week: string) => unknown} onpick */
export function sariCharts({story, weeks, pathogens, ages}, counted, onpick) {
  /** @type {Map<string, string>} */
  const names = new Map(story.menus.pathogen);
  return [
    chart({
      title: `Against the expected: ${counted}`, id: 'weeks', x: 'week', recent: RECENT, onpick,
      note: 'Episodes are tinted, and the grey band holds 95% of ordinary weeks. Click a week to see who sent it.',
      rows: withGaps(weeks).map(row => ({...row, total_at_alarm: row.alarm ? row.total : null, total_at_change_point: row.change_point ? row.total : null})),
      shaded: row => (story.spans ?? []).some((/** @type {string[]} */ [first, last]) => first <= row.week && row.week <= last),
      series: [line('Reported', 'total', INK), line('Expected', 'expected', GREY, {dash: DASHED}), band('expected_low', 'expected_high', GREY),
        line('Nowcast', 'nowcast', BLUE, {dash: DOTTED}), band('nowcast_low', 'nowcast_high', BLUE),
        dots('Alarm', 'total_at_alarm', ORANGE), rings('Change point', 'total_at_change_point', BLUE, 12)],
    }),
    pathogens.length > 1 && chart({
      title: `Confirmed ${story.measure} by pathogen`, note: 'Each week. One patient can have two pathogens.', x: 'week', recent: RECENT,
      rows: spread(pathogens, row => 'confirmed_' + row.pathogen, row => row.confirmed),
      series: [...names].map(([name, label], i) => nthLine(label, 'confirmed_' + name, i)),
    }),
    chart({
      title: `All ${story.measure} by age`, note: 'Each week, from all causes.', x: 'week', recent: RECENT,
      rows: spread(ages, row => 'total_' + row.age_group, row => row.total),
      series: [...new Set(ages.map(row => row.age_group))].map((group, i) => nthLine(group, 'total_' + group, i)),
    }),
  ];
}

/** A row for each week, with a field for each group. @param {Row[]} rows @param {(row: Row) => string} group @param {(row: Row) => unknown} value */
export function spread(rows, group, value) {
  const weeks = new Map();
  for (const row of rows) {
    if (!weeks.has(row.week)) weeks.set(row.week, {week: row.week});
    weeks.get(row.week)[group(row)] = value(row);
  }
  return withGaps([...weeks.values()].sort((a, b) => a.week.localeCompare(b.week)));
}

/** A week that was never reported has no row, and must not be drawn over. @param {Row[]} series */
function withGaps(series) {
  /** @type {Row[]} */
  const rows = [];
  const next = () => {
    const [year, number] = rows[rows.length - 1].week.split('-W').map(Number);
    return number < 52 ? `${year}-W${String(number + 1).padStart(2, '0')}` : `${year + 1}-W01`;
  };
  for (const row of series) {
    while (rows.length && next() < row.week) rows.push({week: next()});
    rows.push(row);
  }
  return rows;
}

// @ts-check
// Several regions' curves together.
import {address, asOf, selection} from './address.js';
import {get, rows, search} from './api.js';
import {chart, nthLine} from './chart.js';
import {el, refill, regionLink} from './dom.js';
import {spread} from './sari-charts.js';
import {selector} from './selection.js';

const MAX_REGIONS = 8;

/** @param {URLSearchParams} query @returns {Page} */
export function compare(query) {
  const names = query.getAll('name').slice(0, MAX_REGIONS);
  const body = el('div.stack', {}, names.length === 0 && el('p', {}, 'Tick the regions to compare on the ', el('a', {href: address('/')}, 'overview'), '.')), menus = selector();
  const {age_group, pathogen} = selection();
  return {
    title: 'Compare',
    element: el('div', {}, el('h1', {}, 'Regions compared'), menus.element, body),
    load: names.length > 0 && (async () => {
      const [chosen, situation] = await Promise.all([get('briefing?' + search({...selection(), limit: '0'})), get('situation?' + search({region: names, ...selection()}))]);
      const weeks = await rows(pathogen ? 'pathogen-weeks' : age_group ? 'sari-age-weeks' : 'sari-weeks', {region: names, measure: chosen.measure, age_group, pathogen, ...asOf()});
      return {chosen, situation, weeks: weeks.filter(row => row.age_group === (age_group ?? null))};
    }),
    /** @param {{chosen: Row, situation: Row, weeks: Row[]}} data */
    draw({chosen, situation, weeks}) {
      menus.draw(chosen);
      const known = new Map(Object.entries(situation.names)), nameOf = (/** @type {string} */ name) => known.get(name) ?? name;
      const countOf = (/** @type {Row} */ row) => pathogen ? row.confirmed : row.total;
      const totals = new Map(spread(weeks, row => 'total_' + row.region, countOf).map(row => [row.week, row]));
      /** @param {string} title @param {string} note @param {string} field @param {(row: Row) => unknown} value */
      const curves = (title, note, field, value) => chart({title: `${title}: ${chosen.counted}`, note, x: 'week', recent: 80,
        rows: spread(weeks, row => `${field}_${row.region}`, value).map(row => ({...totals.get(row.week), ...row})),
        series: names.map((name, i) => nthLine(nameOf(name), `${field}_${name}`, i))});
      /** @type {Row[]} */
      const daily = situation.regions.filter((/** @type {Row} */ row) => !row.weekly && row.counts);
      refill(body,
        el('p', {}, names.map((name, i) => [i > 0 && ' · ', regionLink(name, nameOf(name))]), query.getAll('name').length > MAX_REGIONS && `. Only the first ${MAX_REGIONS} are shown.`),
        curves('Times the expected', 'Each week over what is expected of it. An ordinary week is near 1.', 'ratio',
          row => row.total != null && row.expected >= 1 ? Math.round(1000 * row.total / row.expected) / 1000 : null),
        curves('Positivity', 'The share of each week’s tests that were positive.', 'positivity', row => row.positivity),
        curves('Per 100,000 people', 'Each week.', 'per_100k', row => row.per_100k),
        curves('Counts', 'Each week, as reported.', 'total', countOf),
        chart({title: 'Daily cases, added up by week', note: 'The last 26 weeks.', x: 'weeks_before',
          rows: Array.from({length: 26}, (_, i) => ({weeks_before: 25 - i, ...Object.fromEntries(daily.map(row => ['total_' + row.region, row.counts.at(i - 26)]))})),
          series: daily.map((row, i) => nthLine(`${nameOf(row.region)}, weeks before ${row.week}`, 'total_' + row.region, i))}));
    },
  };
}

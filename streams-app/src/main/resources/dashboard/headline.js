// The top of the overview: how much, how sure, which way, how fresh, and what is new.
import {asOf} from './address.js';
import {alertLink, isOpen} from './alerts.js';
import {BLUE, DASHED, DOTTED, GREY, INK, band, chart, line} from './chart.js';
import {el, regionLink} from './dom.js';
import {INTENSITIES, LEVELS, ago, count, counted, day, figure, interval, isHigh, levelOf, pathogen, percent, several, trendOf} from './words.js';

const MOST_NAMES = 10;
const STALE_MS = 21 * 86_400_000;

const wholeOf = ({total, nameOf}) => total?.region ? nameOf(total.region) : 'All regions';

const seriesOf = ({measure, total}, chosen) => (chosen.pathogen ? `confirmed ${pathogen(chosen.pathogen)} ${measure}` : counted(measure, total?.weekly))
  + (chosen.age_group ? `, ages ${chosen.age_group}` : '');

export function title(data, chosen) {
  const regions = data.regions.filter(row => row.week && row.weekly && row.region !== data.total?.region);
  const high = regions.filter(row => !row.behind && isHigh(row.level)).length;
  const judged = data.regions.some(row => row.expected != null);
  const finding = !data.week ? 'no such counts'
    : !judged ? seriesOf(data, chosen)
      : regions.length ? `${seriesOf(data, chosen)} are above the expected range in ${count(high)} of ${several(regions.filter(row => !row.behind).length, 'region')}`
        : `${seriesOf(data, chosen)} are ${isHigh(data.total.level) ? 'above' : data.total.level === 'USUAL' ? 'not above' : 'not judged against'} the expected range`;
  return `${wholeOf(data)}${data.week ? ', ' + data.week : ''}: ${finding}`;
}

export function freshness({week, week_ends: ends}) {
  if (!week) return null;
  const now = asOf().as_of ? +new Date(asOf().as_of) : Date.now(), age = now - new Date(ends);
  const when = age < 86_400_000 ? `ends on ${day(ends)}` : `ended on ${day(ends)}, ${ago(ends, now).replace('ago', asOf().as_of ? 'before' : 'ago')}`;
  return el(age > STALE_MS ? 'p.advice' : 'p.faint', {id: 'age'}, age > STALE_MS && el('strong', {}, 'These data are old. '), `The latest week ${when}.`);
}

export function tiles(data, chosen) {
  const {total, alerts} = data;
  const tile = (label, value, note) => el('div', {}, el('dt', {}, label), el('dd', {}, el('strong', {}, value), el('small', {}, note)));
  const short = new Set(alerts.filter(alert => alert.rule === 'SARI_UNDER_REPORTING').map(alert => alert.region)).size;
  const unjudged = chosen.pathogen ? 0 : data.regions.filter(row => row.weekly && !row.behind && row.expected == null).length;
  const seasonal = !chosen.pathogen && total?.added === 0 && data.regions.find(row => row.region === total.region && row.season?.intensity);
  const seasonOf = season => `the season ${season.season} ` + (season.end_week ? `ended in ${season.end_week}` : season.onset_week ? `started in ${season.onset_week}` : 'has not started');
  return el('dl.tiles', {},
    total && [
      tile(`${wholeOf(data)}${total.left_out ? ` without ${several(total.left_out, 'region')}` : total.added ? `, the sum of ${several(total.added, 'region')}` : ''}, ${total.week}`, count(total.nowcast ?? total.count),
        total.nowcast != null ? `nowcast, ${interval(total.nowcast_low, total.nowcast_high)}; ${count(total.count)} reported so far`
          : seriesOf(data, chosen) + (total.provisional ? ' so far' : '') + (total.per_100k != null ? `; ${figure(total.per_100k)} per 100,000` : '')),
      total.share != null ? tile('Positive', percent(total.share), 'of the tested, or else of all')
        : total.expected != null && tile('Level', total.added ? LEVELS[total.level] : levelOf(total), `${count(total.expected)} expected, ${interval(total.expected_low, total.expected_high)}`
          + (total.added ? ', which is wide, as it is a sum of ranges' : '')),
      seasonal && tile('Intensity', INTENSITIES[seasonal.intensity] ?? 'Cannot tell', seasonOf(seasonal.season)),
      tile('Trend', trendOf(total), total.p_rising == null ? 'next week against last week' : `${percent(total.p_rising)} chance that next week is above last week`),
    ],
    tile('Active alerts', count(alerts.length), [short > 0 && `under-reporting in ${several(short, 'region')}`,
      unjudged > 0 && `too little history to find an excess in ${several(unjudged, 'region')}`,
      !asOf().as_of && `${count(alerts.filter(isOpen).length)} not yet acknowledged`].filter(Boolean).join('; ')));
}

export function totalChart(data, chosen) {
  const {total} = data;
  const sum = total?.added > 0 ? `The sum of ${several(total.added, 'region')}${total.left_out ? `, without ${count(total.left_out)} that lack the week` : ''}. `
    : total?.inferred ? 'This region is taken for the total, as its counts are about the sum of all others. ' : '';
  return total && chart({
    title: `${wholeOf(data)}: ${seriesOf(data, chosen)}`,
    note: sum + 'The newest weeks often grow as late reports arrive.',
    rows: total.weeks,
    x: 'week',
    series: [line('Reported', 'count', INK), line('Expected', 'expected', GREY, {dash: DASHED}), band('expected_low', 'expected_high', GREY),
      line('Nowcast', 'nowcast', BLUE, {dash: DOTTED}), band('nowcast_low', 'nowcast_high', BLUE)],
  });
}

export function changes({regions, news, week}, chosen) {
  const item = (label, rows, link) => {
    const distinct = [...new Map(rows.map(row => [row.region, row]).reverse()).values()].reverse();
    return rows.length > 0 && el('li', {}, el('strong', {}, label + ': '),
      distinct.slice(0, MOST_NAMES).map((row, i) => [i > 0 && '; ', link(row, label)]),
      distinct.length > MOST_NAMES && `; and ${count(distinct.length - MOST_NAMES)} more`);
  };
  const alerts = (label, kind) => item(label, news.filter(alert => alert.news === kind), alertLink);
  const moved = (label, test) => item(label, regions.filter(row => row.week >= week && test(row)), row => regionLink(row.region, row.name, label + row.region));
  const range = chosen.pathogen ? '10% positive' : 'the expected range';
  const items = [
    alerts('New alerts', 'RAISED'), alerts('More severe', 'ESCALATED'), alerts('Alerts that ended', 'ENDED'),
    moved('Rose above ' + range, row => row.became_high),
    moved('No longer above ' + range, row => row.level === 'USUAL' && isHigh(row.level_before)),
  ].filter(Boolean);
  return [el('h2', {}, 'New since last week'),
    items.length ? el('ul', {}, items) : el('p', {}, asOf().as_of ? 'No level has changed.' : 'No level has changed, and no alert on current data.')];
}

// All that is known of one region.
import {address, asOf} from './address.js';
import {alertList, muteList, responses} from './alerts.js';
import {get, rows, search} from './api.js';
import {BLUE, DASHED, ORANGE, band, chart, line} from './chart.js';
import {el, refill} from './dom.js';
import {freshness} from './headline.js';
import {methods} from './methods.js';
import {modelCharts} from './model-charts.js';
import {episodes, sariCharts} from './sari-charts.js';
import {sentinelCharts} from './sentinel-charts.js';
import {joined, loadSituation} from './situation.js';
import {RULES, badge, count, counted, interval, isHigh, period, time, urgency} from './words.js';

const RECENT_ALERTS = 5;
const OWN = {weeks: 'sari-weeks', estimates: 'sari-estimates', ages: 'sari-age-weeks', pathogens: 'pathogen-weeks', ascertainment: 'ascertainment',
  inventories: 'inventories', fits: 'curve-fits', lags: 'lags', days: 'model-days', alerts: 'alerts'};
const AS_PARENT = {correlations: 'spatial-correlations', spatialLags: 'spatial-lags'};
const OF_ALL = {modelFits: 'model-estimates'};
const FIELDS = {ages: 'measure,age_group,week,total', modelFits: 'scenario,reason'};

export function region(query, caller, refresh) {
  const name = query.get('name') ?? '';
  const [heading, age, body] = [el('h1', {}, name), el('div'), el('div.stack', {}, el('p', {}, 'Loading…'))];
  const ask = (kinds, filter) => Object.entries(kinds).map(async ([key, kind]) =>
    [key, await rows(kind, {...filter, fields: FIELDS[key], ...asOf()})]);
  return {
    title: name,
    element: el('div', {}, heading, age, body),
    async load() {
      if (!name) return {};
      const [situation, messages, ...kinds] = await Promise.all([loadSituation({region: name}),
        asOf().as_of ? [] : get('alerts/history?' + search({region: name})), ...ask(OWN, {region: name}), ...ask(AS_PARENT, {parent: name}),
        ...ask(OF_ALL, {quantity: 'fit_rmse'})]);
      return {situation, messages, ...Object.fromEntries(kinds)};
    },
    draw(loaded) {
      if (!loaded.situation?.regions.length && !loaded.alerts?.length && !loaded.days?.length) {
        return refill(body, el('section', {}, 'There are no results under this name. ', el('a', {href: address('/', {q: name})}, 'Search for it'), '.'));
      }
      const data = {...loaded, lag: loaded.lags[0]}, situation = joined(loaded.situation), shown = situation.nameOf(name);
      heading.dataset.subject = shown;
      document.title = `${shown} · Undercount`;
      refill(heading, shown, ' ', shown !== name && name !== '*' && el('small', {}, name));
      refill(age, freshness(situation));
      refill(body, verdict(situation, data.alerts.find(alert => alert.alert_id === query.get('alert')), caller, refresh), muteList(situation, caller, refresh), methods(data),
        el('div.pair.fill', {}, sariCharts(data), ascertainmentChart(data), sentinelCharts(data), modelCharts(data)),
        episodes(data), alertHistory(data), data.weeks.length > 0 && downloads(name));
    },
  };
}

/** The most urgent alert's own sentence. */
function verdict(situation, linked, caller, refresh) {
  // A season's alert says nothing of an excess, so it is never the verdict.
  const first = situation.alerts.find(alert => !alert.rule.startsWith('SEASON'));
  const others = situation.alerts.filter(alert => alert !== first);
  return el('section', {id: 'verdict'}, el('h2.unseen', {}, 'Verdict'),
    el('p.verdict', {}, first ? [badge(first), ' ', first.summary] : withoutAlert(situation)),
    first && responses(first, caller, refresh),
    others.length > 0 && [el('h3', {}, first ? 'Also active' : 'Active alerts'), alertList(others, caller, refresh)],
    linked != null && linked.state !== 'ACTIVE' && el('p.advice', {}, 'The alert that you followed is no longer active. ', badge(linked), ' ', linked.summary));
}

function withoutAlert({regions: [row], measure, alerts}) {
  const none = alerts.length ? 'Only the season has an alert' : 'No alert is active';
  if (!row?.week) return none + '.';
  const judged = row.expected == null ? '' : row.level === 'UNKNOWN' ? ', and more are still to come'
    : `, which is ${isHigh(row.level) ? 'above' : (row.nowcast ?? row.count) < row.expected_low ? 'below' : 'within'} the expected range of ${interval(row.expected_low, row.expected_high)}`;
  return `${none}: ${row.week} had ${row.nowcast == null ? '' : 'about '}${count(row.nowcast ?? row.count)} ${counted(measure, row.weekly)}${judged}.`
    + (row.weekly && row.expected == null ? ' This is no all-clear: there is too little history to tell what is expected.' : '');
}

const ascertainmentChart = ({ascertainment}) => chart({
  title: 'Share of infections that is reported',
  note: 'From the deaths that followed the cases. 1 means that all are reported. Bands are 95% intervals.',
  rows: ascertainment,
  x: 'date',
  series: [line('Since the start', 'ascertainment', BLUE), band('ascertainment_low', 'ascertainment_high', BLUE),
    line('The last eight weeks', 'recent', ORANGE, {dash: DASHED}), band('recent_low', 'recent_high', ORANGE)],
});

const downloads = region => el('p', {}, 'All weeks as ', ['csv', 'xlsx'].map((format, i) =>
  [i > 0 && ' or ', el('a', {href: 'api/v1/sari-weeks?' + search({region, format, ...asOf()}), download: '', 'data-key': format}, format)]), '.');

function alertHistory({alerts, messages}) {
  const stories = [...alerts].sort((a, b) => urgency(b) - urgency(a) || b.end.localeCompare(a.end))
    .map(alert => story(alert, messages.filter(message => message.alert_id === alert.alert_id)));
  const older = stories.slice(RECENT_ALERTS);
  return el('section', {id: 'history'}, el('h2', {}, 'All its alerts'),
    stories.length ? el('ul.alerts', {}, stories.slice(0, RECENT_ALERTS)) : el('p', {}, 'There has been none for this region.'),
    older.length > 0 && el('details', {}, el('summary', {'data-key': 'older alerts'}, `${older.length} earlier`), el('ul.alerts', {}, older)));
}

function story(alert, messages) {
  return el('li', {},
    badge(alert), ' ', el('strong', {}, RULES[alert.rule] ?? alert.rule), ' ', el('small', {}, period(alert.start, alert.end)),
    el('p', {}, alert.summary),
    messages.length > 0 && el('details', {},
      el('summary', {'data-key': 'history ' + alert.alert_id}, `History since ${time(messages[0].sent_at)}`),
      el('ol', {}, messages.map((message, i) =>
        el('li', {}, el('strong', {}, change(messages[i - 1], message)), ` ${time(message.sent_at)}. ${message.summary}`)))));
}

function change(before, now) {
  if (now.state === 'RETRACTED') return 'Retracted, after a change of data or settings,';
  if (now.state === 'RESOLVED') return !before ? 'Found in past data' : before.state === 'RESOLVED' ? 'Revised' : 'Ended';
  if (before?.state !== 'ACTIVE') return `Raised${before ? ' again' : ''} as ${now.severity.toLowerCase()}`;
  if (now.severity === before.severity) return 'Updated';
  return `${urgency(now) > urgency(before) ? 'Stepped up' : 'Stepped down'} to ${now.severity.toLowerCase()}`;
}

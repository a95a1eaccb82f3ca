// All that is known of one region.
import {get, rows} from './api.js';
import {el, refill} from './dom.js';
import {modelCharts} from './model-charts.js';
import {episodes, sariCharts} from './sari-charts.js';
import {sentinelCharts} from './sentinel-charts.js';
import {RULES, badge, period, time, urgency} from './words.js';

export function region(query) {
  const name = query.get('name') ?? '';
  const body = el('div.stack', {}, el('p', {}, 'Loading…'));
  const own = kind => rows(kind, {region: name});
  const asParent = kind => rows(kind, {parent: name});
  return {
    title: name,
    element: el('div', {}, el('h1', {}, name), body),
    async load() {
      const [weeks, estimates, inventories, fits, lags, correlations, spatialLags, days, messages] = await Promise.all([
        ...['sari-weeks', 'sari-estimates', 'inventories', 'curve-fits', 'lags'].map(own),
        ...['spatial-correlations', 'spatial-lags'].map(asParent),
        own('model-days'), get('alerts/history?' + new URLSearchParams({region: name}))]);
      return {weeks, estimates, inventories, fits, lag: lags[0], correlations, spatialLags, days, messages};
    },
    draw(data) {
      const charts = [sariCharts(data), sentinelCharts(data), modelCharts(data)].flat(Infinity).filter(Boolean);
      refill(body, charts.length || data.messages.length
        ? [episodes(data), el('div.pair', {}, charts), alertHistory(data.messages)]
        : el('section', {}, 'There are no results under this name. ', el('a', {href: '#/?' + new URLSearchParams({q: name})}, 'Search for it'), '.'));
    },
  };
}

function alertHistory(messages) {
  const byAlert = new Map();
  for (const message of messages) {
    if (!byAlert.has(message.alert_id)) byAlert.set(message.alert_id, []);
    byAlert.get(message.alert_id).push(message);
  }
  const stories = [...byAlert.values()].sort((a, b) => urgency(b.at(-1)) - urgency(a.at(-1)) || b.at(-1).end.localeCompare(a.at(-1).end));
  return el('section', {id: 'history'}, el('h2', {}, 'Alerts'),
    stories.length ? el('ul.alerts', {}, stories.map(story)) : el('p', {}, 'There has been none for this region.'));
}

function story(messages) {
  const last = messages.at(-1);
  return el('li', {},
    badge(last), ' ', el('strong', {}, RULES[last.rule] ?? last.rule), ' ', el('small', {}, period(last.start, last.end)),
    el('p', {}, last.summary),
    el('details', {},
      el('summary', {'data-key': last.alert_id}, `History since ${time(messages[0].sent_at)}`),
      el('ol', {}, messages.map((message, i) =>
        el('li', {}, el('strong', {}, change(messages[i - 1], message)), ` ${time(message.sent_at)}. ${message.summary}`)))));
}

function change(before, now) {
  if (now.state === 'RETRACTED') return 'Retracted, as revised data or settings took its grounds away,';
  if (now.state === 'RESOLVED') return !before ? 'Found in past data' : before.state === 'RESOLVED' ? 'Revised' : 'Ended';
  if (before?.state !== 'ACTIVE') return `Raised${before ? ' again' : ''} as ${now.severity.toLowerCase()}`;
  if (now.severity === before.severity) return 'Updated';
  return `${urgency(now) > urgency(before) ? 'Stepped up' : 'Stepped down'} to ${now.severity.toLowerCase()}`;
}

// Where counts fall short, by how much, and how sure that is.
import {get, rows} from './api.js';
import {choice, el, refill, regionLink, table} from './dom.js';
import {RULES, badge, count, figure, missedRange, missedShare, percent, period, several, urgency} from './words.js';

const REGIONS_AT_ONCE = 50;
const ALERTS_AT_ONCE = 8;

const folded = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

export function overview(query) {
  const heading = el('h1', {}, 'Loading…');
  const ranking = el('section', {id: 'ranking'});
  const alerts = el('section', {id: 'alerts'});
  const filters = el('form', {role: 'search', oninput: filter, onsubmit: event => event.preventDefault()},
    el('label', {}, 'Region', el('input', {type: 'search', name: 'q', value: query.get('q'), placeholder: 'Search', size: 14})),
    choice('Counts of', 'measure', {cases: 'Cases', deaths: 'Deaths'}, query.get('measure')),
    choice('Alert', 'rule', {'': 'Any, or none', ...RULES}, query.get('rule')),
    choice('Severity', 'severity', {'': 'Any', WARNING: 'Warning or worse', CRITICAL: 'Critical'}, query.get('severity')));
  const results = el('div.stack', {hidden: true}, filters, el('div.split', {}, ranking, alerts));
  const help = howToLoad();
  let data, most = {regions: REGIONS_AT_ONCE, alerts: ALERTS_AT_ONCE};

  function filter() {
    history.replaceState(null, '', '#/?' + new URLSearchParams([...new FormData(filters)].filter(([, value]) => value)));
    most = {regions: REGIONS_AT_ONCE, alerts: ALERTS_AT_ONCE};
    list();
  }

  function more(what, total) {
    const onclick = () => {
      most[what] += 2 * REGIONS_AT_ONCE;
      list();
    };
    return total > most[what] && el('button', {onclick, 'data-key': 'more'}, `Show more of the ${count(total)}`);
  }

  function list() {
    const {q, measure, rule, severity} = Object.fromEntries(new FormData(filters));
    const sought = folded(q.trim());
    const wanted = alert => (!rule || alert.rule === rule) && urgency(alert) >= urgency({state: 'ACTIVE', severity});
    const active = data.alerts.filter(alert => alert.name.includes(sought) && wanted(alert));
    const regions = data.regions
      .filter(row => row.name.includes(sought) && (!(rule || severity) || row.alerts.some(wanted)))
      .map(row => standing(row, measure))
      .sort((a, b) => b.rank - a.rank);
    const short = regions.filter(row => row.current).length, weekly = regions.filter(row => row.weekly).length;
    heading.textContent = short
      ? `Confirmed ${measure} fall short in ${count(short)} of ${several(weekly, 'region')} with SARI data`
      : `${several(active.length, 'active alert')} in ${several(regions.length, 'region')}`;
    refill(ranking,
      el('h2', {}, 'Regions, surest shortfall first'),
      el('p.faint', {}, `The share of the latest episode’s excess SARI ${measure} that was not confirmed, and the days by which reports trail healthcare workers’ cases. Intervals are 95%.`),
      regions.length ? table(columns(regions), regions.slice(0, most.regions)) : el('p', {}, 'No region matches.'),
      more('regions', regions.length));
    refill(alerts,
      el('h2', {}, several(active.length, 'active alert')),
      el('ul.alerts', {}, active.slice(0, most.alerts).map(alertItem)),
      more('alerts', active.length));
  }

  return {
    title: 'Overview',
    element: el('div', {}, heading, results, help),
    load: () => Promise.all([get('overview'), rows('alerts', {state: 'ACTIVE'})]),
    draw([regions, active]) {
      data = joined(regions, active);
      results.hidden = !(help.hidden = data.regions.length > 0);
      if (help.hidden) list();
      else heading.textContent = 'No data yet';
    },
  };
}

function joined(regions, alerts) {
  alerts.sort((a, b) => a.historical - b.historical || urgency(b) - urgency(a) || b.end.localeCompare(a.end)
    || (b.evidence.missing ?? 0) - (a.evidence.missing ?? 0));
  const byName = new Map(regions.map(row => [row.region, {...row, name: folded(row.region), alerts: []}]));
  for (const alert of alerts) {
    alert.name = folded(alert.region);
    byName.get(alert.region)?.alerts.push(alert);
  }
  return {regions: [...byName.values()], alerts};
}

/** Shortfalls that go on come first, by the low end of their intervals; then other alerts; then past shortfalls. */
function standing(row, measure) {
  const episode = row[measure];
  const current = row.alerts.some(alert => alert.measure === measure && alert.severity !== 'INFO' && /^(SARI|UNEXPLAINED)/.test(alert.rule));
  const sure = missedShare(episode?.rate_low ?? 0);
  return {...row, episode, current, weekly: row.weekly?.includes(measure), rank: sure + (current ? 8 : row.alerts.length ? 2 + urgency(row.alerts[0]) : 0)};
}

function columns(regions) {
  const sari = regions.some(row => row.episode) ? [
    ['Missed', missed, '.figure'],
    [el('span.faint', {}, '0 to 100%'), range, '.scale'],
    ['Missing', ({episode}) => episode?.missing != null && [count(episode.missing), el('small', {}, count(episode.cum_confirmed) + '\u00a0confirmed')], '.figure.wide'],
  ] : [];
  const lag = regions.some(row => row.lag) ? [
    ['Reports lag', row => row.lag && [several(row.lag.lag_days, 'day'), el('small', {}, `${count(row.lag.lag_low)} to ${count(row.lag.lag_high)}`)],
      sari.length ? '.figure.wide' : '.figure'],
  ] : [];
  return [['Region', name], ...sari, ...lag];
}

function name(row) {
  return [regionLink(row.region), ' ', row.alerts.length > 0 && badge(row.alerts[0]),
    row.episode?.start_week && el('small', {}, period(row.episode.start_week, row.episode.end_week))];
}

function missed({episode, current, weekly}) {
  if (!weekly) return el('small', {}, 'no SARI data');
  if (episode?.rate_low == null || episode.live_rate == null) {
    return el('small', {}, current ? 'none confirmed' : episode?.status === 'NOT_ESTIMABLE' ? 'cannot tell' : 'none seen');
  }
  const share = percent(missedShare(episode.live_rate));
  return el('span', {title: `${figure(episode.live_rate)} missed for each one confirmed`},
    episode.rate_low > 0 ? el('strong', {}, share) : el('span.faint', {}, 'not sure'),
    el('small', {}, missedRange(episode)));
}

function range({episode}) {
  if (episode?.rate_low == null || episode.live_rate == null) return null;
  const [low, middle, high] = [episode.rate_low, episode.live_rate, episode.rate_high].map(rate => 100 * missedShare(rate));
  return el('div.range', {'aria-hidden': true},
    el('span', {style: {left: low + '%', width: high - low + '%'}}), el('i', {style: {left: middle + '%'}}));
}

function alertItem(alert) {
  return el('li', {},
    badge(alert), ' ', alert.region === '*' ? 'Many regions' : regionLink(alert.region, alert.alert_id), ' ',
    el('small', {}, (RULES[alert.rule] ?? alert.rule) + (alert.historical ? ', from history' : '')),
    el('p', {}, alert.summary));
}

function howToLoad() {
  return el('section', {hidden: true},
    el('p', {}, el('a', {href: '#/feeds'}, 'Upload a file'), ' of weekly SARI or daily counts, or send one from a terminal:'),
    el('pre', {}, `undercount load --server ${location.origin} --sari sari.csv`),
    el('p', {}, 'Many agencies’ files load as they are. The simplest has these columns, for five years or more:'),
    el('pre', {}, 'region,epi_year,epi_week,measure,total,confirmed'),
    el('p', {}, 'To look around with simulated data, run ', el('code', {}, 'undercount demo'), '.'));
}

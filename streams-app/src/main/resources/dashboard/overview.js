// Where counts are high or fall short, by how much, how sure that is, and what is new.
import {address, asOf, changed} from './address.js';
import {alertList, isOpen} from './alerts.js';
import {get, search} from './api.js';
import {choice, el, refill} from './dom.js';
import {changes, freshness, tiles, title, totalChart} from './headline.js';
import {regionMap} from './map.js';
import {ranking, sorted} from './ranking.js';
import {folded, joined, loadSituation} from './situation.js';
import {RULES, capital, count, pathogen, several, urgency} from './words.js';

const REGIONS_AT_ONCE = 50;
const ALERTS_SHOWN = 5;
const LANGUAGES = {en: 'English', pt: 'Português', es: 'Español'};

export function overview(query, caller, refresh) {
  const chosen = Object.fromEntries(['measure', 'age_group', 'pathogen'].map(key => [key, query.get(key) ?? '']));
  const heading = el('h1', {}, 'Loading…');
  const [age, figures, pictures] = [el('div'), el('div'), el('div.pair.fill')];
  const [news, regions, alerts] = [el('section', {id: 'changes'}), el('div'), el('section', {id: 'alerts'})];
  const series = el('form', {id: 'series', 'aria-label': 'What is shown', onsubmit: select});
  const filters = el('form', {role: 'search', oninput: filter, onsubmit: event => event.preventDefault()},
    el('label', {}, 'Region', el('input', {type: 'search', name: 'q', value: query.get('q'), placeholder: 'Search', size: 14})),
    choice('Alert', 'rule', {'': 'Any, or none', ...RULES}, query.get('rule')),
    choice('Severity', 'severity', {'': 'Any', WARNING: 'Warning or worse', CRITICAL: 'Critical'}, query.get('severity')));
  const results = el('div.stack', {hidden: true}, figures, news, pictures,
    el('section', {id: 'ranking'}, el('h2', {}, 'Regions'), filters, regions), alerts);
  const help = howToLoad();
  const picked = new Set();
  let data, map, mapped, offered, order = query.get('sort') ?? 'urgency', most = REGIONS_AT_ONCE;

  function select(event) {
    event.preventDefault();
    location.hash = changed(Object.fromEntries(new FormData(series)));
  }

  function filter() {
    history.replaceState(null, '', changed({...Object.fromEntries(new FormData(filters)), sort: order === 'urgency' ? '' : order}));
    most = REGIONS_AT_ONCE;
    list();
  }

  const thenList = change => (...given) => {
    change(...given);
    list();
  };
  const onPick = thenList(region => picked.delete(region) || picked.add(region));
  const onSort = next => {
    order = next;
    filter();
  };

  function list() {
    const {q, rule, severity} = Object.fromEntries(new FormData(filters));
    const sought = folded(q.trim());
    const wanted = alert => (!rule || alert.rule === rule) && urgency(alert) >= urgency({state: 'ACTIVE', severity});
    const ofAges = alert => !chosen.age_group || alert.age_group === chosen.age_group;
    const all = data.regions.map(row => ({...row, measure: data.measure, alerts: row.alerts.filter(ofAges)}));
    const matching = all.filter(row => row.sought.includes(sought) && (!(rule || severity) || row.alerts.some(wanted)));
    const active = data.alerts.filter(alert => alert.sought.includes(sought) && wanted(alert)).sort((a, b) => isOpen(b) - isOpen(a));
    refill(regions,
      matching.length ? ranking(sorted(matching, order).slice(0, most), all, {order, onSort, picked, onPick}) : el('p', {}, 'No region matches.'),
      el('div.buttons', {},
        matching.length > most && el('button', {onclick: thenList(() => most += 2 * REGIONS_AT_ONCE), 'data-key': 'more'}, `Show more of the ${count(matching.length)}`),
        picked.size > 0 && el('a.floating', {href: address('/compare', {name: [...picked], measure: data.measure}), 'data-key': 'compare'}, `Compare ${several(picked.size, 'region')}`)),
      el('p.faint', {}, 'The most urgent come first, until you sort by a column. The grey of a curve reaches the top of the expected range. Ranges are 95% intervals.'));
    refill(alerts, el('div.heading', {}, el('h2', {}, several(active.length, 'active alert')),
      el('a', {href: address('/alerts'), 'data-key': 'all alerts'}, 'All alerts and mutes')),
    alertList(active.slice(0, ALERTS_SHOWN), caller, refresh));
    return all;
  }

  return {
    title: 'Overview',
    element: el('div', {}, heading, age, series, results, help),
    async load() {
      const [situation, firstMap] = await Promise.all([loadSituation(chosen), mapped == null && get('map')]);
      if (mapped !== situation.regions.length) {
        const drawing = firstMap || await get('map');
        map = drawing.shapes.length > 0 && regionMap(drawing, chosen.pathogen);
        mapped = situation.regions.length;
      }
      return situation;
    },
    draw(situation) {
      data = joined(situation);
      const any = data.regions.length > 0, choices = JSON.stringify([any, data.measures, data.age_groups, data.pathogens]);
      results.hidden = !any;
      help.hidden = any || Boolean(data.as_of);
      // A half-typed date must outlive new results.
      if (choices !== offered) refill(series, (any || data.as_of) && selectors(data, chosen));
      offered = choices;
      refill(heading, any ? title(data, chosen) : data.as_of ? 'Nothing was known by then' : 'No data yet');
      refill(age, freshness(data));
      if (!any) return;
      refill(figures, tiles(data, chosen));
      refill(news, changes(data, chosen));
      refill(pictures, map && map.element, totalChart(data, chosen));
      const all = list();
      if (map) map.draw(all);
    },
  };
}

function selectors(data, chosen) {
  const options = (first, values, label) => new Map([...first, ...values.map(value => [value, label(value)])]);
  const bulletin = ([language, name]) => el('a', {href: 'api/v1/bulletin?' + search({language, measure: data.measure, ...asOf()}), download: 'bulletin.html', lang: language}, name);
  return [
    data.measures.length > 1 && choice('Counts of', 'measure', options([], data.measures, capital), data.measure),
    (data.pathogens.length > 0 || chosen.pathogen !== '') && choice('Pathogen', 'pathogen', options([['', 'All causes']], data.pathogens, pathogen), chosen.pathogen),
    (data.age_groups.length > 0 || chosen.age_group !== '') && choice('Ages', 'age_group', options([['', 'All ages']], data.age_groups, String), chosen.age_group),
    el('label', {}, 'As known on', el('input', {type: 'date', name: 'as_of', value: data.as_of})),
    el('button', {}, 'Show'),
    el('p.downloads', {}, 'Bulletin: ', Object.entries(LANGUAGES).map((language, i) => [i > 0 && ' · ', bulletin(language)])),
  ];
}

function howToLoad() {
  return el('section', {hidden: true},
    el('p', {}, el('a', {href: '#/feeds'}, 'Upload a file'), ' of weekly SARI or daily counts, or send one from a terminal:'),
    el('pre', {}, `undercount load --server ${location.origin} --sari sari.csv`),
    el('p', {}, 'Many agencies’ files load as they are. The simplest has these columns, for a year or more:'),
    el('pre', {}, 'region,epi_year,epi_week,measure,total,confirmed'),
    el('p', {}, 'To look around with simulated data, run ', el('code', {}, 'undercount demo'), '.'));
}

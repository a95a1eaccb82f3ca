// @ts-check
// How many were missed, how the season stands, which regions need a call, and what is new.
import {address, changed, parameters, selection} from './address.js';
import {alertList} from './alerts.js';
import {get, search} from './api.js';
import {choice, el, refill, valuesOf} from './dom.js';
import {regionMap} from './map.js';
import {ranking} from './ranking.js';
import {fanChart} from './story-charts.js';
import {section, tiles} from './sections.js';
import {selector} from './selection.js';
import {RULES, SEVERITIES, count, several} from './words.js';

const REGIONS_AT_ONCE = 50, MAX_REGIONS = 2000;
const LANGUAGES = {en: 'English', pt: 'Português', es: 'Español'};

/** @param {URLSearchParams} query @param {Caller} caller @param {() => void} refresh @returns {Page} */
export function overview(query, caller, refresh) {
  const heading = el('h1', {}, 'Loading…'), standfirst = el('p.verdict', {id: 'standfirst'});
  const [top, pictures, regions, rest] = [el('div.stack'), el('div.pair.fill'), el('div'), el('div.stack')];
  const menus = selector(el('p.downloads', {}, 'Bulletin: ', Object.entries(LANGUAGES).map(([language, name], i) =>
    [i > 0 && ' · ', el('a', {href: 'api/v1/bulletin?' + search({language, ...selection()}), download: 'bulletin.html', lang: language}, name)])));
  const filters = el('form', {role: 'search', oninput: () => list(valuesOf(filters)), onsubmit: (/** @type {Event} */ event) => event.preventDefault()},
    el('label', {}, 'Region', el('input', {type: 'search', name: 'q', value: query.get('q'), placeholder: 'Search', size: 14})),
    choice('Alert', 'rule', {'': 'Any, or none', ...RULES}, query.get('rule')),
    choice('Severity', 'severity', SEVERITIES, query.get('severity')));
  const results = el('div.stack', {hidden: true}, top, pictures, el('section', {id: 'ranking'}, el('h2', {}, 'Regions'), filters, regions), rest);
  const help = howToLoad();
  /** @type {Set<string>} */
  const picked = new Set();
  /** @type {ReturnType<typeof regionMap> | null} */
  let map = null;
  let limit = REGIONS_AT_ONCE, mapped = 0, summary = '';

  /** @param {Row} more */
  function list(more, most = REGIONS_AT_ONCE) {
    history.replaceState(null, '', changed(more));
    limit = most;
    refresh();
  }

  /** @param {Row} data */
  function drawTable(data) {
    const onPick = (/** @type {string} */ region) => {
      if (!picked.delete(region)) picked.add(region);
      drawTable(data);
    };
    const {matching, rows} = data.table;
    refill(regions, matching ? ranking(data.table, parameters(['sort']).sort ?? '', sort => list({sort}), data.regions > 1 ? picked : null, onPick) : el('p', {}, 'No region matches.'),
      el('div.buttons', {},
        matching > rows.length && limit < MAX_REGIONS && el('button', {onclick: () => list({}, Math.min(MAX_REGIONS, 3 * limit)), 'data-key': 'more'}, `Show more of the ${count(matching)}`),
        picked.size > 0 && el('a.floating', {href: address('/compare', {name: [...picked]}), 'data-key': 'compare'}, `Compare ${several(picked.size, 'region')}`)),
      el('p.faint.small', {}, 'The most urgent come first, until you sort by a column. The grey of a curve reaches the top of the expected range.'));
  }

  /** @param {Row} data */
  function drawSummary(data) {
    const [missed, ...others] = data.sections;
    refill(top, tiles(data.tiles), section(missed), el('div.pair.top', {}, others.map((/** @type {Row} */ each) => section(each))));
    refill(pictures, data.layers && map?.element, fanChart(`${data.whole}: ${data.counted}`, data.curve));
    if (data.layers) map?.draw(data.layers, data.marks);
  }

  return {
    title: 'Overview',
    element: el('div', {}, heading, standfirst, menus.element, results, help),
    async load() {
      const data = await get('briefing?' + search({...selection(), ...parameters(['q', 'rule', 'severity', 'sort']), limit}));
      if (data.layers && mapped !== data.regions) {
        map = regionMap(await get('map'));
        mapped = data.regions;
      }
      return data;
    },
    draw(data) {
      refill(heading, data.headline);
      refill(standfirst, data.standfirst);
      menus.draw(data);
      results.hidden = !data.table;
      help.hidden = data.regions > 0 || Boolean(data.as_of);
      menus.element.hidden = !help.hidden;
      if (!data.table) return;
      // A search changes only what stands below it.
      const above = JSON.stringify([data.tiles, data.sections, data.curve, data.layers, data.marks]);
      if (above !== summary) drawSummary(data);
      summary = above;
      drawTable(data);
      refill(rest, el('section', {id: 'alerts'}, el('div.heading', {}, el('h2', {}, 'Alerts'), el('a', {href: address('/alerts'), 'data-key': 'all alerts'}, 'All alerts and mutes')),
        el('p', {}, data.alert_count), alertList(data.alerts, caller, refresh)), section(data.caveats));
    },
  };
}

function howToLoad() {
  return el('section', {hidden: true},
    el('p', {}, el('a', {href: '#/feeds'}, 'Upload a file'), ' of weekly or daily counts, or send one from a terminal:'),
    el('pre', {}, `undercount load --server ${location.origin} --sari sari.csv`),
    el('p', {}, 'Many agencies’ files load as they are. The simplest has these columns, for a year or more:'),
    el('pre', {}, 'region,epi_year,epi_week,measure,total,confirmed'),
    el('p', {}, 'To look around with simulated data, run ', el('code', {}, 'undercount demo'), '.'));
}

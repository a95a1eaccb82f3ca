// @ts-check
// One region's story, and then all that is known of it.
import {address, asOf, changed, parameters, selection} from './address.js';
import {alertList, mayManage, muteList, responses} from './alerts.js';
import {get, rows, search} from './api.js';
import {BLUE, DASHED, ORANGE, band, chart, line} from './chart.js';
import {el, refill, valuesOf} from './dom.js';
import {modelCharts} from './model-charts.js';
import {mute} from './respond.js';
import {sariCharts} from './sari-charts.js';
import {section} from './sections.js';
import {selector} from './selection.js';
import {showSenders} from './senders.js';
import {sentinelCharts} from './sentinel-charts.js';
import {fanChart, infectionCharts, partsChart, seasonChart} from './story-charts.js';
import {badge, day} from './words.js';

const RECENT_ALERTS = 5;

/** The rows that only its lower charts need. @param {string} name @param {string} measure */
async function rowsOf(name, measure) {
  const {age_group} = selection();
  /** @type {Record<string, [string, Row]>} */
  const wanted = {
    weeks: [age_group ? 'sari-age-weeks' : 'sari-weeks', {region: name, measure, age_group}],
    ages: ['sari-age-weeks', {region: name, measure, fields: 'age_group,week,total'}],
    pathogens: ['pathogen-weeks', {region: name, measure, age_group, fields: 'age_group,pathogen,week,confirmed'}],
    ascertainment: ['ascertainment', {region: name}], inventories: ['inventories', {region: name}], fits: ['curve-fits', {region: name}], days: ['model-days', {region: name}],
    correlations: ['spatial-correlations', {parent: name}], spatialLags: ['spatial-lags', {parent: name}],
  };
  const all = Object.fromEntries(await Promise.all(Object.entries(wanted).map(async ([key, [kind, filters]]) => [key, await rows(kind, {...filters, ...asOf()})])));
  return {...all, pathogens: all.pathogens.filter((/** @type {Row} */ row) => row.age_group === (age_group ?? null))};
}

/** @param {URLSearchParams} query @param {Caller} caller @param {() => void} refresh @returns {Page} */
export function region(query, caller, refresh) {
  const name = query.get('name') ?? '';
  const [heading, body, menus] = [el('h1', {}, name), el('div.stack', {}, el('p', {}, 'Loading…')), selector()];
  const onpick = (/** @type {string} */ week) => showSenders(name, week);
  return {
    title: name,
    element: el('div', {}, heading, menus.element, body),
    async load() {
      const story = await get('story?' + search({region: name, ...selection(), ...parameters(['since', 'until'])}));
      return {story, ...await rowsOf(name, story.measure)};
    },
    draw(data) {
      const {story} = data;
      menus.draw(story);
      if (!story.known && !story.alerts.alerts.length && !data.days.length) {
        return refill(body, el('section', {}, 'There are no results under this name. ', el('a', {href: address('/', {q: name})}, 'Search for it'), '.'));
      }
      heading.dataset.subject = story.name;
      document.title = `${story.name} · Undercount`;
      refill(heading, story.name, ' ', story.name !== name && name !== '*' && el('small', {}, name));
      refill(body, verdict(name, story, query.get('alert'), caller, refresh), muteList(story.alerts.mutes, caller, refresh),
        story.missed && [
          section(story.missed, periods(story)),
          el('div.pair.fill', {}, partsChart(story.parts, onpick), infectionCharts(story.infections), seasonChart(story.seasons, story.counted),
            fanChart(`The latest weeks: ${story.counted}`, story.curve, onpick)),
          el('div.pair.top', {}, story.outlook.map((/** @type {Row} */ each) => section(each))),
          section(story.checks, waves(story)),
        ],
        el('div.pair.fill', {}, sariCharts(data, selection().pathogen ? `${story.measure} from all causes` : story.counted, onpick), ascertainmentChart(data.ascertainment),
          sentinelCharts({...data, lag: story.lag}), modelCharts(data)),
        section(story.episodes), history(story.alerts.alerts, caller, refresh), data.weeks.length > 0 && downloads(name, story.measure));
    },
  };
}

/** @param {string} name @param {Row} story @param {string | null} followed @param {Caller} caller @param {() => void} refresh */
function verdict(name, story, followed, caller, refresh) {
  /** @type {Row[]} */
  const all = story.alerts.alerts;
  const first = all.find(alert => alert.alert_id === story.leading_alert), others = all.filter(alert => alert.state === 'ACTIVE' && alert !== first);
  const ended = all.find(alert => alert.alert_id === followed && alert.state !== 'ACTIVE');
  return el('section', {id: 'verdict'}, el('h2.unseen', {}, 'Verdict'),
    el('p.verdict', {}, first && [badge(first), ' '], story.verdict),
    first ? responses(first, caller, refresh)
      : mayManage(caller) && el('button.small', {onclick: () => mute({region: name, name: story.name}, refresh), 'data-key': 'mute'}, 'Mute this region'),
    others.length > 0 && el('details', {open: others.length < 3 || others.some(alert => alert.alert_id === followed)},
      el('summary', {'data-key': 'other alerts'}, `${first ? 'Also active' : 'Active alerts'}: ${others.length}`), alertList(others, caller, refresh)),
    ended && el('p.advice', {}, 'The alert that you followed is no longer active. ', badge(ended), ' ', ended.sentence));
}

/** @param {Row} story */
function periods(story) {
  const now = parameters(['since', 'until']);
  const form = el('form', {id: 'period', 'aria-label': 'The period', onsubmit: (/** @type {Event} */ event) => {
    event.preventDefault();
    location.hash = changed(valuesOf(form));
  }},
  el('p.choices', {}, story.periods.map((/** @type {string[]} */ [label, since, until]) =>
    el('a', {href: changed({since, until}), 'aria-current': since === (now.since ?? '') && until === (now.until ?? ''), 'data-key': label}, label))),
  el('label', {}, 'From', el('input', {type: 'date', name: 'since', value: story.since})), el('label', {}, 'To', el('input', {type: 'date', name: 'until', value: story.until})),
  el('button', {}, 'Show this period'));
  return form;
}

/** @param {Row} story */
const waves = story => story.waves.length > 0 && el('p', {id: 'waves'}, 'The lag in the wave that peaked on: ', story.waves.map((/** @type {Row} */ wave, /** @type {number} */ i) =>
  [i > 0 && '; ', el('a', {href: changed({since: wave.since, until: wave.until}), 'data-key': wave.peak}, day(wave.peak))]), '.');

/** @param {Row[]} days */
const ascertainmentChart = days => chart({
  title: 'Share of infections that is reported, by deaths alone', rows: days, x: 'date',
  note: 'From the deaths that followed the cases. 1 means that all are reported. Bands are 95% intervals.',
  series: [line('Since the start', 'ascertainment', BLUE), band('ascertainment_low', 'ascertainment_high', BLUE),
    line('The last eight weeks', 'recent', ORANGE, {dash: DASHED}), band('recent_low', 'recent_high', ORANGE)],
});

/** @param {string} name @param {string} measure */
function downloads(name, measure) {
  const {age_group, pathogen, as_of} = selection();
  const kind = pathogen ? 'pathogen-weeks' : age_group ? 'sari-age-weeks' : 'sari-weeks';
  return el('p', {}, 'All these weeks as ', ['csv', 'xlsx'].map((format, i) =>
    [i > 0 && ' or ', el('a', {href: `api/v1/${kind}?` + search({region: name, measure, age_group, pathogen, as_of, format}), download: '', 'data-key': format}, format)]), '.');
}

/** @param {Row[]} all @param {Caller} caller @param {() => void} refresh */
function history(all, caller, refresh) {
  const ended = all.filter(alert => alert.state !== 'ACTIVE'), older = ended.slice(RECENT_ALERTS);
  return ended.length > 0 && el('section', {id: 'history'}, el('h2', {}, 'Earlier alerts'), alertList(ended.slice(0, RECENT_ALERTS), caller, refresh),
    older.length > 0 && el('details', {}, el('summary', {'data-key': 'older alerts'}, `${older.length} more`), alertList(older, caller, refresh)));
}

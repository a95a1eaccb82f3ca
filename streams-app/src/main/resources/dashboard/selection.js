// @ts-check
// The menus for the measure, the pathogen, the ages and the date, which every page of results has.
import {changed, selection} from './address.js';
import {describeFiles} from './chart-files.js';
import {choice, el, refill, valuesOf} from './dom.js';
import {capital} from './words.js';

/** @param {...unknown} more what stands beside the menus */
export function selector(...more) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    location.hash = changed(valuesOf(form));
  };
  const form = el('form', {id: 'series', 'aria-label': 'What is shown', onsubmit});
  const age = el('div');
  let offered = '';
  return {
    element: el('div', {}, age, form),
    /** @param {Row} data */
    draw(data) {
      const {menus} = data, chosen = selection();
      describeFiles(data.hide_below, data.as_of);
      refill(age, data.freshness && el(data.stale ? 'p.advice' : 'p.faint', {id: 'age'}, data.freshness));
      // A half-typed date must outlive new results.
      if (offered === JSON.stringify(menus)) return;
      offered = JSON.stringify(menus);
      refill(form,
        menus.measure.length > 1 && choice('Counts of', 'measure', new Map([['', chosen.measure ? 'The usual, with all alerts' : `${capital(data.measure)}, with all alerts`], ...menus.measure]), chosen.measure),
        menus.pathogen.length > 0 && choice('Pathogen', 'pathogen', new Map([['', 'All causes'], ...menus.pathogen]), chosen.pathogen),
        menus.age_group.length > 0 && choice('Ages', 'age_group', new Map([['', 'All ages'], ...menus.age_group]), chosen.age_group),
        el('label', {}, 'As known on', el('input', {type: 'date', name: 'as_of', value: data.as_of})),
        el('button', {}, 'Show'), more);
    },
  };
}

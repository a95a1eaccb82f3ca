// @ts-check
// Alerts, and what people have done about them.
import {address, asOf, changed, parameters, selection} from './address.js';
import {get, search} from './api.js';
import {choice, el, refill, table, valuesOf} from './dom.js';
import {explain} from './explanation.js';
import {acknowledge, lift, mute} from './respond.js';
import {selector} from './selection.js';
import {RULES, SEVERITIES, badge, count, day, several, time} from './words.js';

const AT_ONCE = 50, MAX_ALERTS = 2000;
const SHOWN = {'': 'Active', open: 'Not yet acknowledged or muted', ended: 'Ended or retracted', all: 'All'};

/** @param {Caller} caller */
export const mayManage = caller => caller.roles.includes('manage') && !asOf().as_of;

/** @param {Row} entry */
const signed = ({by, note}) => `${by ? ' by ' + by : ''}${note ? `: “${note}”` : ''}`;

/** @param {Row} alert @param {Caller} caller @param {() => void} refresh */
export function responses(alert, caller, refresh) {
  /** @param {string} label @param {(alert: Row, done: () => void) => unknown} act */
  const button = (label, act) => el('button.small', {onclick: () => act(alert, refresh), 'data-key': act.name + alert.alert_id, 'aria-label': `${label}: ${alert.title}, ${alert.rule_name}`}, label);
  const active = alert.state === 'ACTIVE';
  return [
    alert.notes?.map((/** @type {Row} */ entry) => el('p.faint', {}, `${alert.acknowledgement ? '✓ ' : ''}Acknowledged on ${time(entry.at)}${signed(entry)}`)),
    active && alert.notes && !alert.acknowledgement && el('p.faint', {}, 'It has since become more severe, or been raised again.'),
    active && alert.mute && el('p.faint', {}, `⊘ Muted until ${day(alert.mute.until)}${signed(alert.mute)}`),
    el('div.buttons', {}, active && mayManage(caller) && [button(alert.acknowledgement ? 'Add a note' : 'Acknowledge', acknowledge), button('Mute', mute)], button('Why?', explain)),
  ];
}

/** @param {Row[]} alerts @param {Caller} caller @param {() => void} refresh */
export function alertList(alerts, caller, refresh) {
  return el('ul.alerts', {}, alerts.map(alert => el('li', {},
    badge(alert), ' ', el('a', {href: address('/region', {name: alert.region, alert: alert.alert_id}), 'data-key': alert.alert_id}, alert.title), ' ', el('small', {}, alert.tags),
    el('p', {}, alert.sentence), responses(alert, caller, refresh))));
}

/** @param {Row[]} mutes @param {Caller} caller @param {() => void} refresh */
export function muteList(mutes, caller, refresh) {
  /** @type {Column[]} */
  const columns = [['Region', row => [row.name, el('small', {}, row.rule_name)]], ['Until', row => [day(row.until), el('small', {}, `Set on ${time(row.at)}${signed(row)}`)]]];
  if (mayManage(caller)) {
    columns.push([el('span.unseen', {}, 'Action'), row => el('button.small',
      {onclick: () => lift(row, refresh), 'data-key': `lift ${row.region} ${row.rule}`, 'aria-label': 'Lift the mute of ' + row.name}, 'Lift')]);
  }
  return mutes.length > 0 && el('section', {id: 'mutes'}, el('h2', {}, several(mutes.length, 'mute')), table(columns, mutes));
}

/** @param {URLSearchParams} query @param {Caller} caller @param {() => void} refresh @returns {Page} */
export function alertsPage(query, caller, refresh) {
  const [mutes, list, menus] = [el('div'), el('div', {id: 'listed'}, el('p', {}, 'Loading…')), selector()];
  let limit = AT_ONCE;
  const show = (/** @type {number} */ most) => {
    history.replaceState(null, '', changed(valuesOf(filters)));
    limit = Math.min(MAX_ALERTS, most);
    refresh();
  };
  const filters = el('form', {role: 'search', oninput: () => show(AT_ONCE), onsubmit: (/** @type {Event} */ event) => event.preventDefault()},
    el('label', {}, 'Search', el('input', {type: 'search', name: 'q', value: query.get('q'), size: 14})), choice('Show', 'show', SHOWN, query.get('show')),
    choice('Rule', 'rule', {'': 'Any', ...RULES}, query.get('rule')), choice('Severity', 'severity', SEVERITIES, query.get('severity')));
  return {
    title: 'Alerts',
    element: el('div', {},
      el('div.heading', {}, el('h1', {}, 'Alerts'), mayManage(caller) && el('button', {onclick: () => mute({}, refresh), 'data-key': 'mute any'}, 'Mute a region')),
      menus.element, el('div.stack', {}, mutes, el('section', {}, filters, list))),
    load: () => get('alerts/board?' + search({...selection(), ...parameters(['q', 'show', 'rule', 'severity']), limit})),
    draw(data) {
      menus.draw(data);
      refill(mutes, muteList(data.mutes, caller, refresh));
      refill(list, el('h2', {}, `${several(data.matching, 'alert')}, the current ones first`),
        data.others > 0 && el('p', {}, `${count(data.others)} more are of other counts than those chosen. `,
          el('a', {href: changed({measure: '', age_group: '', pathogen: ''})}, 'Show all')),
        alertList(data.alerts, caller, refresh),
        data.matching > data.alerts.length && limit < MAX_ALERTS && el('button', {onclick: () => show(3 * limit), 'data-key': 'more'}, 'Show more'));
    },
  };
}

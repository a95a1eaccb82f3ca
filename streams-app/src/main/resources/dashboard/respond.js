// @ts-check
// Acknowledging and muting.
import {call, search, why} from './api.js';
import {choice, dialog, el, refill, valuesOf} from './dom.js';
import {RULES} from './words.js';

const DAY_MS = 86_400_000;
/** @param {number} days */
const inDays = days => new Date(Date.now() + days * DAY_MS).toISOString().slice(0, 10);
const note = () => el('label', {}, 'Note, if any', el('input', {name: 'note', maxlength: 1000, size: 40, autocomplete: 'off'}));

/** @param {string} title @param {unknown} text @param {unknown} fields @param {[string, string]} action its route and its label @param {Row} given @param {() => void} done */
function ask(title, text, fields, [route, label], given, done) {
  const trouble = el('p', {role: 'alert'});
  let sent = false;
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (sent) return;
    sent = true;
    const {note: body, ...values} = valuesOf(form);
    try {
      await call(`alerts/${route}?${search({...given, ...values})}`, {method: 'POST', body});
      box.close();
      document.getElementById('news')?.replaceChildren('Done.');
    } catch (error) {
      sent = false;
      refill(trouble, `Not done: ${why(error)}.`);
    }
    done();
  };
  const form = el('form', {onsubmit}, fields, el('div.buttons', {}, el('button.chief', {}, label), el('button', {type: 'button', onclick: () => box.close()}, 'Cancel')));
  const box = dialog('dialog', title, el('p', {}, text), form, trouble);
}

/** It names the severity that is on the screen, so that a worse one is never acknowledged unseen. @param {Row} alert @param {() => void} done */
export const acknowledge = (alert, done) => ask(`Acknowledge this ${alert.severity.toLowerCase()} alert`, alert.sentence, note(),
  ['acknowledge', alert.acknowledgement ? 'Add the note' : 'Acknowledge'], {alert_id: alert.alert_id, severity: alert.severity}, done);

/** Of an alert, of a region, or of neither yet. @param {Row} subject @param {() => void} done */
export const mute = ({region, name, rule}, done) => ask(`Mute ${name ?? 'a region'}`, 'Webhooks will not be told of these alerts, unless one becomes more severe.',
  [!region && el('label', {}, 'Its name or code', el('input', {name: 'region', required: true})),
    note(), choice('Alerts', 'rule', {'': 'All of this region', ...RULES}, rule),
    el('label', {}, 'Up to and including', el('input', {type: 'date', name: 'until', required: true, min: inDays(0), value: inDays(7)}))],
  ['mute', 'Mute'], {region}, done);

/** @param {Row} muted @param {() => void} done */
export const lift = (muted, done) => ask(`Lift the mute of ${muted.name}`,
  muted.rule ? 'Webhooks will be told of these alerts again.' : 'This lifts all of the region’s mutes.', null,
  ['unmute', 'Lift'], {region: muted.region, rule: muted.rule}, done);

// @ts-check
// Sending a file: the sender sees its plan, changes it, and loads it once.
import {Refusal, get, why} from './api.js';
import {choice, el, onOneClick, refill, valueOf} from './dom.js';
import {receipt} from './loads.js';
import {planView} from './plan.js';
import {FEEDS} from './words.js';

/** randomUUID needs HTTPS. */
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Later choices win, but a field that one column has given up does not undo another's claim to it. @param {Iterable<Choice>} answers */
function optionsOf(answers) {
  /** @type {Record<string, string>} */
  const all = {};
  for (const [key, value] of [...answers].flatMap(answer => Object.entries(answer.options))) {
    all[key] = /^(sum|ignore)$/.test(key) && all[key] ? `${all[key]}|${value}` : value || (all[key] ?? '');
  }
  return all;
}

/** @param {Caller} caller @param {() => void} refresh */
export function upload(caller, refresh) {
  const feed = choice('Feed', 'feed', {any: 'As the file shows', ...FEEDS});
  const picker = /** @type {HTMLInputElement} */ (el('input', {type: 'file', name: 'file'}));
  const keep = /** @type {HTMLInputElement} */ (el('input', {type: 'checkbox', name: 'keep', checked: true}));
  const shown = el('div', {id: 'plan'}), actions = el('div.choices', {id: 'actions'}), outcome = el('div', {id: 'receipt', role: 'status'});
  /** @type {Map<string, Choice>} */
  const answers = new Map();
  /** It names one file under one plan, so sending that twice loads it once. */
  let key = newKey(), planned = '';

  /** @param {string} route @param {Record<string, string>} more @param {Record<string, string>} [headers] */
  const post = (route, more, headers) => get(
    `feeds/${route ? valueOf(feed.lastChild) : planned}${route}?${new URLSearchParams({...optionsOf(answers.values()), name: picker.files?.[0].name ?? '', ...more})}`,
    {method: 'POST', body: picker.files?.[0], headers: {'Content-Type': 'application/octet-stream', ...headers}});

  async function showPlan() {
    const asked = key = newKey();
    refill(actions);
    if (!picker.files?.length) return refill(shown);
    refill(outcome, el('p', {}, `Reading ${picker.files[0].name}…`));
    shown.ariaBusy = 'true';
    const plan = await post('/plan', {}).catch(error => ({error}));
    if (asked !== key) return;
    shown.ariaBusy = 'false';
    if (plan.error) return refill(outcome, el('p', {}, el('strong', {}, 'Not read: '), why(plan.error), '. '), el('button', {onclick: showPlan}, 'Try again'));
    refill(outcome);
    planned = plan.feed;
    refill(shown, el('p', {}, 'It is read for the feed ', el('strong', {}, FEEDS[planned]), '.'), planView(plan, answers, choose));
    if (plan.summary) offer();
  }

  /** @param {string} topic @param {Choice | null} answer */
  function choose(topic, answer) {
    if (topic === 'sheet') answers.clear();
    answers.delete(topic);
    if (answer) answers.set(topic, answer);
    showPlan();
  }

  const offer = () => refill(actions,
    el('button.chief', {value: 'send', onclick: onOneClick(load), 'data-key': 'send'}, 'Load'),
    el('button', {value: 'check', onclick: onOneClick(preview), 'data-key': 'check'}, 'Show what it would change'),
    answers.size > 0 && el('label.inline', {}, keep, 'Read later files with this header in the same way'));

  async function preview() {
    refill(outcome, el('p', {}, 'Comparing…'));
    refill(outcome, await post('', {preview: 'true'}).then(reply => receipt(reply, refresh), error => el('p', {}, `Not compared: ${why(error)}.`)));
  }

  async function load() {
    const own = key;
    refill(actions);
    refill(outcome, el('p', {}, 'Loading…'));
    try {
      finish(await post('', {'keep-plan': String(keep.checked && answers.size > 0)}, {'Idempotency-Key': own}), own);
    } catch (error) {
      if (error instanceof Refusal && error.status < 500) {
        refill(outcome, el('p', {}, el('strong', {}, 'Not taken: '), error.message, '.'));
        key = own === key ? newKey() : key;
        offer();
      } else {
        await inquire(own);
      }
    }
  }

  /** The reply was lost, or was a proxy's, so only the record can tell what became of the load. @param {string} own */
  async function inquire(own) {
    const [found] = (await get('feeds/loads?idempotency_key=' + own).catch(() => null))?.loads ?? [];
    if (found?.state === 'LOADED') return finish(found, own);
    refill(outcome, el('p', {}, el('strong', {}, 'No reply has come, '), 'so it is not known whether the file was loaded. Sending it again is safe: it is loaded once at most.'));
    if (own === key) refill(actions, el('button.chief', {value: 'send', onclick: onOneClick(load)}, 'Send it again'));
  }

  /** @param {Row} reply @param {string} own */
  function finish(reply, own) {
    if (own === key) {
      picker.value = '';
      answers.clear();
      refill(shown);
    }
    refill(outcome, receipt(reply, refresh));
    refresh();
  }

  const startAnew = () => {
    answers.clear();
    refill(shown);
    showPlan();
  };
  return el('section', {},
    el('h2', {}, 'Upload a file'),
    el('p.faint', {}, 'CSV, TSV, xlsx, JSON or Avro, plain or gzipped. You see how it is read before anything is loaded. A row revises any earlier one for its region and period.',
      caller.regions && ` You may feed ${caller.regions.join('; ')}.`),
    el('div.fields', {onchange: startAnew}, feed, el('label', {}, 'File', picker)),
    shown, actions, outcome);
}

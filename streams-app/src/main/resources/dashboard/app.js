// Shows the page that the address names, and keeps it up to date.
// A page is {title, element, load, draw}; draw is called only when what load gives has changed.
import {address, asOf, changed} from './address.js';
import {alertsPage} from './alerts.js';
import {call, get, why} from './api.js';
import {compare} from './compare.js';
import {dialog, el, refill} from './dom.js';
import {feeds} from './feeds.js';
import {login} from './login.js';
import {overview} from './overview.js';
import {region} from './region.js';
import {day} from './words.js';

const REFRESH_MS = 10_000;
const byId = id => document.getElementById(id);
const main = document.querySelector('main');
let page, drawn, caller, stream, timer, loading, askedAgain;

function show(next) {
  document.querySelectorAll('dialog').forEach(box => box.close());
  page = next;
  drawn = null;
  document.title = `${page.title} · Undercount`;
  main.replaceChildren(page.element);
  refresh();
}

function route() {
  if (!caller) return;
  const [path, query] = location.hash.slice(1).split('?');
  const mayRead = caller.roles.includes('read');
  const make = mayRead ? {'/feeds': feeds, '/region': region, '/alerts': alertsPage, '/compare': compare}[path] ?? overview : feeds;
  for (const link of document.querySelectorAll('nav a')) {
    const target = link.hash.slice(1).split('?')[0];
    link.href = address(target);
    link.hidden = !mayRead && target !== '/feeds';
    link.ariaCurrent = target === (path || '/') ? 'page' : null;
  }
  byId('past').hidden = !asOf().as_of || make === feeds;
  refill(byId('past'), asOf().as_of && [`This is what was known by the end of ${day(asOf().as_of)}. `,
    el('a', {href: changed({as_of: ''})}, 'Back to the present')]);
  show(make(new URLSearchParams(query), caller, refresh));
}

async function refresh() {
  const asked = page;
  if (!asked?.load) return;
  askedAgain = loading === asked;
  if (askedAgain) return;
  clearTimeout(timer);
  loading = asked;
  try {
    const data = await asked.load();
    const text = JSON.stringify(data);
    if (asked === page && text !== drawn) {
      drawn = text;
      page.draw(data);
    }
    complain(null);
  } catch (error) {
    fail(error);
  }
  if (loading === asked) {
    loading = null;
    refreshIn(askedAgain ? 0 : byId('trouble').hidden ? REFRESH_MS : 2000);
  }
}

let due = 0;

/** Results change without an alert too. A hidden tab asks for nothing. */
function refreshIn(ms) {
  clearTimeout(timer);
  due = Date.now() + ms;
  timer = setTimeout(() => document.hidden || refresh(), ms);
}

function complain(text) {
  byId('trouble').hidden = !text;
  byId('trouble').textContent = text;
}

function fail(error) {
  if (error.status === 401) askToLogIn();
  else if (error.status === 400) complain(`This cannot be shown: ${error.message}.`);
  else complain(`What you see may be out of date: ${error.status ? error.message : 'the service does not answer'}. Trying again.`);
}

function listen() {
  stream?.close();
  if (!caller?.roles.includes('read') || document.hidden) return;
  const source = stream = new EventSource('api/v1/alerts/stream');
  source.onopen = () => byId('link').textContent = '● Connected';
  source.onerror = () => {
    byId('link').textContent = '○ Reconnecting';
    // A browser gives up after an error status.
    if (source.readyState === EventSource.CLOSED) setTimeout(() => source === stream && listen(), 2000);
  };
  source.addEventListener('alert', event => {
    const alert = JSON.parse(event.data);
    if (alert.sequence === 1 && !alert.historical) byId('news').textContent = 'New alert. ' + alert.summary;
    if (due > Date.now() + 1000) refreshIn(1000);
  });
}

function askToLogIn() {
  caller = null;
  stream?.close();
  byId('link').textContent = '';
  byId('logout').hidden = true;
  show(login(start));
}

async function start() {
  try {
    caller = await get('session');
    byId('logout').hidden = caller.open;
    listen();
    route();
  } catch (error) {
    fail(error);
    if (error.status !== 401) setTimeout(start, 2000);
  }
}

addEventListener('hashchange', () => {
  route();
  scrollTo(0, 0);
  main.focus({preventScroll: true});
});
// Browsers allow six connections to a host, so only a visible tab holds one.
document.addEventListener('visibilitychange', () => {
  listen();
  if (!document.hidden) refresh();
});
byId('logout').addEventListener('click', () => call('session', {method: 'DELETE'}).then(askToLogIn, error => {
  if (error.status === 401) return askToLogIn();
  const box = dialog('dialog', 'You are still logged in', el('p', {}, `The log-out failed: ${why(error)}. Try again, or close the browser.`),
    el('button', {onclick: () => box.close()}, 'Close'));
}));
start();

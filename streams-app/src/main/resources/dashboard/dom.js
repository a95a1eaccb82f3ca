// @ts-check
// Builds elements. Text is only ever added as text, so no name or reason can become markup.
import {address} from './address.js';

const SVG = /^(svg|path|title|text|g|defs|pattern|rect|circle)$/;

/** A tag may have classes, as in p.faint. @param {string} tag @param {Row} [attributes] @param {...unknown} children */
export function el(tag, attributes, ...children) {
  const [name, ...classes] = tag.split('.');
  const element = /** @type {HTMLElement} */ (SVG.test(name) ? document.createElementNS('http://www.w3.org/2000/svg', name) : document.createElement(name));
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes ?? {})) {
    if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (key === 'style') Object.assign(element.style, value);
    else if (value !== false && value != null) element.setAttribute(key, value);
  }
  element.append(...present(children));
  return element;
}

/** @param {unknown[]} children */
const present = children => children.flat(9).filter(child => child != null && child !== false).map(shown);

/** These characters would let a name reorder the text around it. @param {unknown} child */
const shown = child => child instanceof Node ? child : String(child).replace(/[\u2028-\u202E\u2066-\u2069\u200E\u200F\u061C]/g, '\uFFFD');

/** Replaces what an element holds. Whatever has a data-key keeps the focus, and stays open. @param {Element} element @param {...unknown} children */
export function refill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement?.getAttribute('data-key');
  const open = new Set([...element.querySelectorAll('details[open] > summary')].map(summary => summary.getAttribute('data-key')));
  element.replaceChildren(...present(children));
  for (const keyed of /** @type {NodeListOf<HTMLElement>} */ (element.querySelectorAll('[data-key]'))) {
    if (open.has(keyed.getAttribute('data-key'))) keyed.parentElement?.setAttribute('open', '');
    if (keyed.dataset.key === focused) keyed.focus({preventScroll: true});
  }
}

/** @param {Column[]} columns @param {Row[]} rows */
export function table(columns, rows) {
  return el('table', {},
    el('thead', {}, el('tr', {}, columns.map(([heading, , classes = '', more]) => el('th' + classes, {scope: 'col', ...more}, heading)))),
    el('tbody', {}, rows.map(row => el('tr', {}, columns.map(([, cell, classes = ''], i) =>
      i === 0 ? el('th' + classes, {scope: 'row'}, cell(row)) : el('td' + classes, {}, cell(row)))))));
}

/** For what may be wider than the page. @param {string} label @param {Node} content */
export const scrolling = (label, content) => el('div.scrolling', {tabindex: 0, role: 'region', 'aria-label': label}, content);

/** @param {string} label @param {string} name @param {Map<string, string> | Record<string, string>} options @param {string | null} [value] */
export function choice(label, name, options, value) {
  return el('label', {}, label, el('select', {name, 'data-key': name},
    (options instanceof Map ? [...options] : Object.entries(options)).map(([key, text]) => el('option', {value: key, selected: key === value}, text))));
}

/** Of an input or a menu. @param {EventTarget | null} field */
export const valueOf = field => /** @type {HTMLInputElement} */ (field).value;

/** @param {HTMLElement} form @returns {Row} */
export const valuesOf = form => Object.fromEntries(new FormData(/** @type {HTMLFormElement} */ (form)));

/** Outside the page, so that new results leave it be. @param {string} tag @param {string} title @param {...unknown} content */
export function dialog(tag, title, ...content) {
  const box = /** @type {HTMLDialogElement} */ (el(tag, {'aria-label': title, onclose: () => box.remove()}, el('h2', {}, title), content));
  document.body.append(box);
  box.showModal();
  return box;
}

/** The second click of a double click is no decision. @param {() => unknown} action @returns {(event: MouseEvent) => unknown} */
export const onOneClick = action => event => event.detail > 1 || action();

/** @param {string} region */
export function regionLink(region, name = region, key = region) {
  return el('a', {href: address('/region', {name: region}), 'data-key': key}, name);
}

/** @param {Blob} blob @param {string} title @param {string} extension */
export function save(blob, title, extension) {
  const href = URL.createObjectURL(blob);
  el('a', {href, download: `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')}.${extension}`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// @ts-check
// The page's address holds what is chosen, so that it can be shared. One selection follows the reader through every link.
const SELECTION = ['measure', 'age_group', 'pathogen', 'as_of'];

export const query = () => new URLSearchParams(location.hash.split('?')[1]);

/** Those of the address's parameters that have a value. @param {string[]} keys */
export const parameters = keys => Object.fromEntries([...query()].filter(([key, value]) => keys.includes(key) && value));

export const selection = () => parameters(SELECTION);

/** The date that is being looked at, as a filter. It is empty for the present. */
export const asOf = () => parameters(['as_of']);

/** A page's address, with the same selection. A list gives a parameter several times. @param {string} path @param {Row} [more] */
export function address(path, more = {}) {
  const pairs = Object.entries({...selection(), ...more}).flatMap(([key, value]) => [value].flat().map(each => [key, each]));
  const text = String(new URLSearchParams(pairs.filter(([, value]) => value)));
  return '#' + path + (text && '?' + text);
}

/** This page's address, with some parameters changed. @param {Row} more */
export const changed = more => address(location.hash.slice(1).split('?')[0] || '/',
  {...Object.fromEntries([...query().keys()].map(key => [key, query().getAll(key)])), ...more});

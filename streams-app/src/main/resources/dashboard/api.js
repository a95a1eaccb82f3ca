// @ts-check
// The service's routes. Addresses are relative, so that a proxy may put the service under a path.

/** The service has answered, and said no. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error */
export const why = error => error instanceof Refusal ? error.message : 'the service does not answer';

/** @param {string} path @param {RequestInit} [options] */
export async function call(path, options) {
  const response = await fetch('api/v1/' + path, options);
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Refusal(problem.detail ?? `the service answered ${response.status}`, response.status);
  }
  return response;
}

/** @param {string} path @param {RequestInit} [options] */
export const get = async (path, options) => (await call(path, options)).json();

/** A list gives a parameter several times. @param {Record<string, unknown>} filters */
export const search = filters => new URLSearchParams(Object.entries(filters)
  .flatMap(([key, value]) => [value].flat().filter(Boolean).map(each => [key, String(each)])));

/** All pages of one kind's rows. @param {string} kind @param {Record<string, unknown>} filters @returns {Promise<Row[]>} */
export async function rows(kind, filters) {
  const pages = [];
  for (let path = `${kind}?${search(filters)}`; path;) {
    const response = await call(path);
    pages.push(await response.json());
    path = response.headers.get('Link')?.match(/<\/api\/v1\/([^>]+)>/)?.[1] ?? '';
  }
  return pages.flat();
}

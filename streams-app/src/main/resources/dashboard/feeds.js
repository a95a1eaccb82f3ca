// @ts-check
// A way to send a file, the record of loads, how fresh each feed is, and what was last rejected.
import {get} from './api.js';
import {el, refill, table} from './dom.js';
import {loadRecord} from './loads.js';
import {upload} from './upload.js';
import {FEEDS, ago, time} from './words.js';

/** @param {URLSearchParams} query @param {Caller} caller @param {() => void} refresh @returns {Page} */
export function feeds(query, caller, refresh) {
  const record = loadRecord(refresh);
  const freshness = el('section', {id: 'freshness'});
  const rejects = el('section', {id: 'rejects'});
  const mayRead = caller.roles.includes('read');
  return {
    title: 'Feeds',
    element: el('div', {}, el('h1', {}, 'Feeds'),
      !mayRead && el('p', {}, `This key may ${caller.roles.join(' and ')}, but not read the results, so it has only this page.`),
      el('div.stack', {}, caller.roles.includes('feed') && upload(caller, refresh), record.element, freshness, rejects)),
    load: async () => ({page: await record.load(), status: mayRead && await get('feeds'), minute: new Date().getMinutes()}),
    draw({page, status}) {
      record.draw(page);
      if (!status) return;
      refill(freshness, el('h2', {}, 'Freshness'), table([
        ['Feed', row => FEEDS[row.feed] ?? row.feed],
        ['Last record', row => row.last_received ? [ago(row.last_received), el('small', {}, time(row.last_received))] : 'never'],
      ], status.feeds));
      refill(rejects, el('h2', {}, 'Latest rejected records'), status.latest_rejects.length
        ? [el('p.faint', {}, 'Those of a file are all in its receipt, in order.'),
          table([['Place', row => row.place], ['Reason', row => row.reason], ['When', row => ago(row.at), '.wide']], status.latest_rejects)]
        : el('p', {}, 'Nothing has been rejected.'));
    },
  };
}

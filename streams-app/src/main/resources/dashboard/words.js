// @ts-check
// Figures and times as people read them. The service words everything else.
import {el} from './dom.js';

const WHOLE = new Intl.NumberFormat('en', {maximumFractionDigits: 0});
const SHORT = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});
const TIME = new Intl.DateTimeFormat('en-GB', {day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit', timeZoneName: 'short'});

/** @type {[string, number, number][]} */
const UNITS = [['year', 31_557_600, 2], ['month', 2_629_800, 3], ['week', 604_800, 2], ['day', 86400, 1], ['hour', 3600, 1], ['minute', 60, 1]];

/** @param {number | null} value */
export const count = value => value == null ? '–' : WHOLE.format(value);
/** @param {number | null} value */
export const figure = value => value == null ? '–' : (Math.abs(value) >= 100 ? WHOLE : SHORT).format(value);
/** @param {string} instant */
export const time = instant => TIME.format(new Date(instant));
/** @param {string} date */
export const day = date => isNaN(Date.parse(date)) ? date : new Date(date).toLocaleDateString('en-GB', {day: 'numeric', month: 'long', year: 'numeric', timeZone: 'UTC'});
/** @param {number} n @param {string} thing */
export const several = (n, thing) => `${count(n)} ${thing}${n === 1 ? '' : 's'}`;
/** @param {string} text */
export const capital = text => text[0].toUpperCase() + text.slice(1).toLowerCase().replaceAll('_', ' ');

/** @param {string} instant */
export function ago(instant) {
  const seconds = Math.max(0, (Date.now() - Date.parse(instant)) / 1000);
  const unit = UNITS.find(([, size, least]) => seconds >= least * size);
  return unit ? several(Math.floor(seconds / unit[1]), unit[0]) + ' ago' : 'just now';
}

/** @type {Record<string, string>} */
export const RULES = {
  SARI_UNDER_REPORTING: 'Under-reporting',
  UNEXPLAINED_EXCESS: 'Excess',
  REPORTING_SHORTFALL: 'Reports fall short',
  LOW_ASCERTAINMENT: 'Fewer infections reported',
  REPORTING_LAG: 'Reporting lag',
  SPATIAL_DIVERGENCE: 'Out of line with other regions',
  MODEL_GAP: 'Below the model',
  SEASON_ONSET: 'Season started',
  SEASON_INTENSITY: 'Intensity rose',
  DATA_QUALITY: 'Data quality',
  SILENT_FEED: 'Silent feed',
};

export const SEVERITIES = {'': 'Any', WARNING: 'Warning or worse', CRITICAL: 'Critical'};

/** @type {Record<string, string>} */
export const FEEDS = {sari: 'Weekly counts (SARI, deaths)', cases: 'Daily cases', hcw: 'Healthcare workers', signals: 'Surveys and wastewater', travel: 'Travel'};

/** @type {Record<string, string>} */
export const SIGNS = {INFO: '●', WARNING: '◆', CRITICAL: '▲'};

/** Shape and word tell it, and colour only repeats them. @param {Row} alert */
export function badge({state = 'ACTIVE', severity}) {
  return state === 'ACTIVE'
    ? el('span.badge.' + severity, {}, el('span', {'aria-hidden': true}, SIGNS[severity] + ' '), capital(severity))
    : el('span.badge', {}, capital(state));
}

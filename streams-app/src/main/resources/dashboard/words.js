// Figures and names as people read them.
import {el} from './dom.js';

const WHOLE = new Intl.NumberFormat('en', {maximumFractionDigits: 0});
const SHORT = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});
const TIME = new Intl.DateTimeFormat('en-GB', {day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit', timeZoneName: 'short'});

export const count = value => value == null ? '–' : WHOLE.format(value);
export const figure = value => value == null ? '–' : (Math.abs(value) >= 100 ? WHOLE : SHORT).format(value);
export const time = instant => TIME.format(new Date(instant));
export const day = date => isNaN(new Date(date)) ? date : new Date(date).toLocaleDateString('en-GB', {day: 'numeric', month: 'long', year: 'numeric', timeZone: 'UTC'});
export const interval = (low, high) => `${count(Math.floor(Math.max(0, low)))}\u00a0to\u00a0${count(Math.ceil(high))}`;
export const pathogen = name => ({covid19: 'COVID-19', rsv: 'RSV'})[name] ?? name.replaceAll('_', ' ');
export const counted = (measure, weekly = true) => !weekly ? 'reported cases' : measure === 'deaths' ? 'deaths' : 'SARI cases';
export const several = (n, thing) => `${count(n)} ${thing}${n === 1 ? '' : 's'}`;
export const capital = text => text[0].toUpperCase() + text.slice(1).toLowerCase().replaceAll('_', ' ');
export const period = (start, end) => start === end ? start : `${start} to ${end}`;

/** The share of the truth that is missed, from the number missed for each one confirmed. */
export const missedShare = rate => Math.max(0, rate) / (1 + Math.max(0, rate));
export const percent = share => Math.round(100 * share) + '%';

/** Rounded outwards, so that it never looks surer than it is. */
export const missedRange = ({rate_low: low, rate_high: high}) =>
  `${Math.floor(100 * missedShare(low))}\u00a0to\u00a0${Math.ceil(100 * missedShare(high))}%`;

export function ago(instant, now = Date.now()) {
  const seconds = Math.max(0, (now - new Date(instant)) / 1000);
  const [unit, size] = [['year', 31_557_600, 2], ['month', 2_629_800, 3], ['week', 604_800, 2], ['day', 86400], ['hour', 3600], ['minute', 60]]
    .find(([, each, least = 1]) => seconds >= least * each) ?? [];
  return unit ? several(Math.floor(seconds / size), unit) + ' ago' : 'just now';
}

export const RULES = {
  SARI_UNDER_REPORTING: 'Under-reporting',
  UNEXPLAINED_EXCESS: 'Unexplained excess',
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

export const FEEDS = {sari: 'Weekly SARI', cases: 'Daily cases', hcw: 'Healthcare workers', signals: 'Surveys and wastewater', travel: 'Travel'};

export const SIGNS = {INFO: '●', WARNING: '◆', CRITICAL: '▲'};

export const TRENDS = {RISING: '↗\u00a0Rising', STEADY: 'Not clear', FALLING: '↘\u00a0Falling', UNKNOWN: 'Cannot tell'};

export const LEVELS = {VERY_HIGH: 'Far above range', HIGH: 'Above range', USUAL: 'Within range', UNKNOWN: 'Cannot tell'};

export const SHARES = {VERY_HIGH: '25% positive or more', HIGH: '10 to 25%', USUAL: 'Under 10%', UNKNOWN: 'Cannot tell'};

export const INTENSITIES = {baseline: 'Baseline', low: 'Low', medium: 'Medium', high: 'High', very_high: 'Very high'};

/** An incomplete week can show a rise or an excess, but cannot rule one out. */
export const levelOf = row => row.share != null ? SHARES[row.level]
  : row.level === 'UNKNOWN' && row.provisional && row.expected != null ? 'Not above so far'
    : row.level === 'USUAL' && (row.nowcast ?? row.count) < row.expected_low ? 'Below range' : LEVELS[row.level];
export const trendOf = row => row.trend === 'UNKNOWN' && row.provisional && row.counts.length >= 4 && row.counts.slice(-4).every(value => value != null)
  ? 'No rise so far' : TRENDS[row.trend];

export const isHigh = level => level.endsWith('HIGH');

/** For comparing weeks: it is off by one at most across a year's end. */
export const weekNumber = week => 52.18 * Number(week.slice(0, 4)) + Number(week.slice(6));

export const urgency = alert => alert.state === 'ACTIVE' ? Object.keys(SIGNS).indexOf(alert.severity) : -1;

/** Shape and word tell it, and colour only repeats them. */
export function badge(alert) {
  return alert.state === 'ACTIVE'
    ? el('span.badge.' + alert.severity, {}, el('span', {'aria-hidden': true}, SIGNS[alert.severity] + ' '), capital(alert.severity))
    : el('span.badge', {}, capital(alert.state));
}

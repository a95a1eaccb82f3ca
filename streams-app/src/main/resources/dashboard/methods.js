// What each method that has data makes of a region, side by side, and where they disagree.
import {el} from './dom.js';
import {count, figure, interval, missedRange, missedShare, pathogen, percent, period, several, weekNumber} from './words.js';

/** An episode that ended longer ago is history, and is left to the table of episodes. */
const RECENT_WEEKS = 26;

const PAPER = {
  UNDER_REPORTED: 'find under-reporting',
  NO_NOVELTY: 'cannot confirm an excess',
  NO_UNDER_REPORTING: 'cannot confirm under-reporting',
};

export function methods(data) {
  const cards = [['cases', 'deaths'].map(measure => [excess(data, measure), positivity(data, measure)]), deaths(data), workers(data), models(data)]
    .flat(Infinity).filter(Boolean);
  const doubts = [...cards.map(card => card.doubt), apart(cards.filter(card => card.missed))].filter(Boolean);
  return cards.length > 0 && el('section', {id: 'methods'}, el('h2', {}, 'What each method says'),
    el('div.cards', {}, cards.map(card => el('div', {}, el('h3', {}, card.name), el('strong', {}, card.value), el('p', {}, card.detail),
      el('small', {}, 'It assumes ' + card.assumes + '.')))),
    doubts.map(doubt => el('p.advice', {}, el('strong', {}, 'They disagree. '), doubt)));
}

function excess({estimates, weeks, alerts}, measure) {
  const episode = estimates.findLast(row => row.measure === measure && row.cum_novelty != null);
  const latest = weeks.findLast(row => row.measure === measure);
  if (!episode || weekNumber(latest.week) - weekNumber(episode.end_week) > RECENT_WEEKS) return null;
  const name = `Excess ${measure}, ${period(episode.start_week, episode.end_week)}`;
  const size = `${count(episode.cum_novelty)} more than expected were reported`
    + (episode.cum_novelty_low == null ? '' : ` (${interval(episode.cum_novelty_low, episode.cum_novelty_high)} once all reports are in)`);
  if (episode.rate_low == null || episode.live_rate == null) {
    return {name, value: `${count(episode.cum_novelty)} in excess`, assumes: 'that the ordinary weeks of earlier years show what to expect',
      detail: `${size}.${episode.cause ? ` The main cause is ${pathogen(episode.cause)}.` : ''}${episode.reason ? ` No share missed can be given: ${episode.reason}.` : ''}`};
  }
  const alerted = alerts.some(alert => alert.rule === 'SARI_UNDER_REPORTING' && alert.measure === measure && alert.start === episode.start_week && alert.state !== 'RETRACTED');
  const sure = episode.rate_low > 0;
  return {
    name,
    value: `${percent(missedShare(episode.live_rate))} missed`,
    detail: `From ${missedRange(episode)}. ${size}, and ${count(episode.cum_confirmed)} were confirmed.`,
    assumes: 'that the watched pathogen caused all the excess that no other explains',
    missed: {of: `excess ${measure}`, low: missedShare(episode.rate_low), high: missedShare(episode.rate_high)},
    doubt: PAPER[episode.status] && sure !== (episode.status === 'UNDER_REPORTED')
      && `For ${measure}, the interval ${sure ? 'lies above' : 'reaches'} zero, while the rank tests of Paixão et al. ${PAPER[episode.status]}. `
        + (sure ? 'Those tests need five weeks or more, and do not allow for late reports.' : 'Those tests do not allow for the doubt about what to expect.')
        + (alerted ? ' Either is enough for an alert.' : ''),
  };
}

function positivity({pathogens}, measure) {
  const rows = pathogens.filter(row => row.measure === measure && !row.age_group && row.estimated != null);
  const week = rows.reduce((latest, row) => row.week > latest ? row.week : latest, '');
  return rows.filter(row => row.week === week).sort((a, b) => b.estimated - a.estimated).slice(0, 3).map(row => ({
    name: `Positivity of ${pathogen(row.pathogen)}, ${week}`,
    value: `${count(row.estimated)} ${measure}`,
    detail: `From ${interval(row.estimated_low, row.estimated_high)}. Of ${count(row.tested)} tested, ${count(row.confirmed)} were confirmed.`,
    assumes: 'that the tested are like the untested',
  }));
}

function deaths({ascertainment}) {
  const row = ascertainment.at(-1);
  return row?.ascertainment != null && {
    name: `Cases against deaths, up to ${row.date}`,
    value: `${percent(1 - row.ascertainment)} of infections missed`,
    detail: `From ${interval(100 - 100 * row.ascertainment_high, 100 - 100 * row.ascertainment_low)}%. ${count(row.cases)} cases were reported, of about ${count(row.infections)} infections.`
      + (row.reason ? ` Note that ${row.reason}.` : ''),
    assumes: 'that all deaths are reported, and that the fatality lies in the range that was set',
    missed: {of: 'all infections', low: 1 - row.ascertainment_high, high: 1 - row.ascertainment_low},
  };
}

const workers = ({lag}) => lag?.lag_days != null && {
  name: 'Healthcare workers as sentinels',
  value: `Reports lag ${several(lag.lag_days, 'day')}`,
  detail: `From ${lag.lag_low} to ${lag.lag_high}, with a correlation of ${figure(lag.correlation_at_lag)}.`,
  assumes: 'that workers are infected when the public is, and are tested promptly',
};

const models = ({days, modelFits}) => [...new Set(days.map(row => row.scenario))].map(scenario => {
  const peak = days.filter(row => row.scenario === scenario).reduce((most, row) => row.missed > most.missed ? row : most);
  const doubt = modelFits.find(row => row.scenario === scenario)?.reason;
  return peak.missed_high >= 1 && {
    name: `The model ${scenario}, on ${peak.date}`,
    value: doubt ? 'No estimate' : `${count(peak.missed)} ill and not diagnosed`,
    detail: doubt ? doubt[0].toUpperCase() + doubt.slice(1) + '.' : `From ${interval(peak.missed_low, peak.missed_high)}, at the peak.`,
    assumes: 'that the parameters lie in the ranges that the scenario gives',
  };
});

function apart(cards) {
  const shares = cards.map(card => card.missed);
  const lowest = shares.find(one => shares.every(other => one.high <= other.high)), highest = shares.find(one => shares.every(other => one.low >= other.low));
  return shares.length > 1 && lowest.high < highest.low
    && `More of ${highest.of} seem to be missed than of ${lowest.of}, and the intervals do not meet. They count different people, so both can be true: the severely ill are tested first.`;
}

// @ts-check
// How a file would be read: its first rows under menus, the reader's questions, and the reports that come of it.
import {el, scrolling, table, valueOf} from './dom.js';
import {capital, count, several} from './words.js';

/** @typedef {(topic: string, choice: Choice | null) => void} Choose */

/** @param {string} text */
const sentence = text => text.replace(/^this is ambiguous: /, '').replace(/^./, first => first.toUpperCase()) + '.';

/** @param {Row} plan @param {Map<string, Choice>} answers @param {Choose} choose */
export function planView(plan, answers, choose) {
  /** @type {Menu[]} */
  const questions = plan.questions.filter((/** @type {Menu} */ question) => !question.choices[0]?.options.sheet);
  return [
    plan.sheets.length > 1 && el('fieldset', {id: 'sheets'}, el('legend', {}, 'Which sheet?'), plan.sheets.map((/** @type {Choice} */ sheet) =>
      el('label.inline', {}, el('input', {type: 'radio', name: 'sheet', checked: sheet.chosen, 'data-key': sheet.label, onchange: () => choose('sheet', sheet)}), sheet.label))),
    el('div', {id: 'questions'}, questions.map(question => remark(question, 'div.advice', choose,
      !question.choices.length && plan.columns.length > 0 && ' If a column is taken for the wrong thing, change the menu above it.'))),
    el('div.pair.top', {},
      plan.columns.length > 0 && el('div', {}, el('h3', {}, 'The file'), scrolling('The file’s first rows', firstRows(plan, answers, choose))),
      plan.summary && el('div', {id: 'as-read'}, el('h3', {}, 'As it is read'), asRead(plan))),
    el('div', {id: 'notes'}, plan.notes.map((/** @type {Menu} */ note) => remark(note, 'div.note', choose))),
    el('details', {}, el('summary', {'data-key': 'options'}, 'More about the whole file'),
      el('div.fields', {}, plan.options.map((/** @type {Menu} */ option) => el('label', {}, option.text, menu(option, 'option ' + option.text, choose))))),
    answers.size > 0 && el('div', {id: 'answers'}, el('h3', {}, 'Your choices'), el('ul', {}, [...answers].map(([topic, answer]) =>
      el('li', {}, answer.label, ' ', el('button.small', {type: 'button', onclick: () => choose(topic, null), 'aria-label': 'Take back: ' + answer.label}, 'Take back'))))),
  ];
}

/** A question or a note, with a button for each way to settle it. @param {Menu} asked @param {string} tag @param {Choose} choose @param {unknown} [hint] */
function remark(asked, tag, choose, hint) {
  return el(tag, {}, el('p', {}, sentence(asked.text), hint), el('div.choices', {}, asked.choices.map(option => {
    const topic = asked.text + Object.keys(option.options);
    const asks = option.asks;
    if (!asks) return el('button.small', {type: 'button', onclick: () => choose(topic, option)}, option.label);
    const field = el('input', {required: true, size: 14, 'aria-label': option.label + (asks.endsWith('year') ? ': the year' : ': its name'), placeholder: asks.endsWith('year') ? 'Year' : 'Its name'});
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      choose(topic, {label: `${option.label}: ${valueOf(field)}`, options: {...option.options, [asks]: valueOf(field).trim()}});
    };
    return el('form', {onsubmit}, el('span', {}, option.label + ':'), field, el('button.small', {}, 'Use it'));
  })));
}

/** @param {Menu} offered @param {string} topic @param {Choose} choose @param {string} [prefix] */
function menu(offered, topic, choose, prefix = '') {
  const onchange = (/** @type {Event} */ event) => {
    const option = offered.choices[Number(valueOf(event.target))];
    choose(topic, Object.keys(option.options).length ? {...option, label: prefix + option.label} : null);
  };
  return el('select', {onchange, 'data-key': topic, 'aria-label': offered.text || 'A column without a name'},
    offered.choices.map((option, i) => el('option', {value: i, selected: option.chosen}, option.label)));
}

/** @param {Row} plan @param {Map<string, Choice>} answers @param {Choose} choose */
function firstRows(plan, answers, choose) {
  /** @type {Menu[]} */
  const columns = plan.columns;
  return el('table', {id: 'first-rows'},
    el('thead', {},
      el('tr', {}, columns.map((column, i) => el('td' + (answers.has('column ' + i) ? '.changed' : ''), {}, menu(column, 'column ' + i, choose, `‘${column.text}’: `)))),
      el('tr', {}, columns.map(column => el(column.text ? 'th' : 'td', {scope: column.text && 'col'}, column.text)))),
    el('tbody', {}, plan.rows.map((/** @type {string[]} */ cells) => el('tr', {}, cells.map(cell => el('td', {}, cell))))));
}

/** @param {Row} plan */
function asRead({summary, reports, rejects, curve}) {
  const fields = [...new Set(/** @type {Row[]} */ (reports).flatMap(Object.keys))];
  const text = (/** @type {unknown} */ value) => value instanceof Object ? Object.entries(value).map(pair => pair.join(' ')).join(', ') : value ?? '–';
  return [
    el('p', {}, `${several(summary.reports, 'report')} for ${several(summary.regions, 'region')}`, summary.from && `, from ${summary.from} to ${summary.to}`,
      `. ${several(summary.accepted, 'row')} accepted, ${count(summary.skipped)} skipped, ${count(summary.rejected)} rejected.`),
    curve.points.length > 1 && smallCurve(curve.label, curve.points),
    reports.length > 0 && scrolling('The first reports', table(fields.map(field => [capital(field), row => text(row[field])]), reports)),
    rejects.length > 0 && el('ul', {}, rejects.map((/** @type {Row} */ row) => el('li', {}, `${row.place}: ${row.reason}`))),
  ];
}

/** @param {string} label @param {[string, number][]} points */
function smallCurve(label, points) {
  const days = points.map(([day]) => Date.parse(day)), last = days.length - 1;
  const top = Math.max(...points.map(([, value]) => value));
  const path = points.map(([, value], i) => `${2 + 396 * (days[i] - days[0]) / (days[last] - days[0])} ${58 - 54 * Math.max(0, value) / (top || 1)}`);
  return el('figure', {},
    el('svg.spark.curve', {viewBox: '0 0 400 60', role: 'img', 'aria-label': 'The curve of ' + label}, el('path', {d: 'M' + path.join('L')})),
    el('figcaption', {}, el('small', {}, `${label}: ${points[0][0]} to ${points[last][0]}, at most ${count(top)}`)));
}

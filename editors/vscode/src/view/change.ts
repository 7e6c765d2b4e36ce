// A result as a change to the problem: what went, what came, and the rest folded.

import type { Change, Source } from '../shared/protocol';
import { type Child, fold, html, note, section } from './dom';
import { formula, formulas, rest, sourceLink } from './formula';

export function sourceList(lead: string, sources: Source[], count = 0): Child {
  const others = sources.reduce((left, source) => left - source.count, count);
  const links = sources.flatMap(({ name, source }, index) => [index > 0 && ', ', sourceLink(name, source)]);
  return links.length > 0 && note(`${lead} `, ...links, others > 0 && ` and ${others} more`);
}

/** A formula of several lines is folded into one until it is clicked. */
function foldedFormula(text: string): HTMLElement {
  if (!text.includes('\n')) return formula(text);
  return fold(`went ${text}`, formula(text.replace(/\s*\n\s*/g, ' ')), formula(text));
}

/** `whole` is the result. */
export function changeView({ went, came, wentCount, cameCount, unchanged }: Change, whole: string): Child[] {
  const wentRows = went.map(({ name, source, formula: text }) =>
    html('li', { class: 'removed' }, sourceLink(name, source), foldedFormula(text)),
  );
  const cameRows = came.map(({ formula: text, sources, sourceCount }) =>
    html('li', { class: 'added' }, formula(text), sourceList('from', sources, sourceCount)),
  );
  const summary =
    unchanged > 0 ? `${unchanged} ${unchanged === 1 ? 'formula' : 'formulas'} unchanged` : 'In one formula';
  return [
    wentCount > 0 && section('Went', html('ul', { class: 'went' }, ...wentRows, rest(wentCount - went.length))),
    cameCount > 0 && section('Came', html('ul', { class: 'came' }, ...cameRows, rest(cameCount - came.length))),
    fold('result', summary, section('Result', formulas([whole]))),
  ];
}

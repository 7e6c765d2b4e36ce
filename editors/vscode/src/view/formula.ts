// Formulas, clauses and witnesses, coloured by the theme.

import type { Clause, Location, Notation, Solution } from '../shared/protocol';
import { button, type Child, html, note, send } from './dom';

/** Past this, a formula is plain text: an element for each token would make the page slow. */
const LONGEST_COLOURED = 2000;
/** Rows of one list. */
export const MOST_ROWS = 100;

const TOKEN = /('(?:[^'\\]|\\.)*'|[\p{L}\p{N}_]+'*)/u;
const DEFINED = new RegExp(String.raw`(?:^\w+|;)\s+${TOKEN.source}`, 'gu');
const KEYWORD = /^(?:forall|exists|true|false|let|least|greatest)$/;
const VARIABLE = /^[u-z][0-9_₀-₉]*'*$/;

let or = ' | ';

export function useNotation(notation: Notation): void {
  or = notation === 'unicode' ? ' ∨ ' : ' | ';
}

function tokens(text: string): Child[] {
  if (text.length > LONGEST_COLOURED) return [text];
  return text.split(TOKEN).map((token, index, all) => {
    if (index % 2 === 0) return token;
    if (KEYWORD.test(token)) return html('span', { class: 'keyword' }, token);
    if (all[index + 1]?.startsWith('(')) return html('span', { class: 'applied' }, token);
    return VARIABLE.test(token) ? html('var', {}, token) : token;
  });
}

export function formula(text: string): HTMLElement {
  return html('code', {}, ...tokens(text));
}

/** A clause in which `literal` may dress each disjunct. */
export function disjunction(clause: Clause, literal: (shown: HTMLElement, index: number) => Child): HTMLElement {
  const parts = clause.literals.flatMap((text, index) => [index > 0 && or, literal(formula(text), index)]);
  return parts.length === 0 ? formula(clause.text) : html('code', {}, ...parts);
}

/** A clause with its designated literal underlined. */
export function pointed(clause: Clause, designated: number | null): HTMLElement {
  if (designated === null) return formula(clause.text);
  return disjunction(clause, (shown, index) => (index === designated ? html('u', {}, shown) : shown));
}

/** A name that leads to its place in the text, and marks it while the pointer is there. */
export function sourceLink(name: string, source: Location | null): Child {
  if (!source) return name;
  const link = button(name, { kind: 'reveal', source }, { class: 'link', title: 'Go to the source' });
  link.addEventListener('mouseenter', () => send({ kind: 'highlight', source }));
  link.addEventListener('mouseleave', () => send({ kind: 'highlight', source: null }));
  return link;
}

export function clauseRow(clause: Clause, content: Child, change?: 'added' | 'removed'): HTMLElement {
  const { number, source, whereabouts } = clause;
  const row = html(
    'li',
    { class: change },
    html('span', { class: 'number' }, String(number)),
    content,
    change && html('span', { class: 'change' }, change),
    source && button(whereabouts, { kind: 'reveal', source }, { class: 'link', title: 'Go to the source' }),
  );
  if (source) {
    row.addEventListener('mouseenter', () => send({ kind: 'highlight', source }));
    row.addEventListener('mouseleave', () => send({ kind: 'highlight', source: null }));
  }
  return row;
}

/** The last row of a list that leaves this many out. */
export function rest(count: number): Child {
  return count > 0 && html('li', { class: 'note' }, `and ${count} more`);
}

/** Draws the first {@link MOST_ROWS} items, and counts the rest. */
export function rows<Item>(kind: string, items: Item[], row: (item: Item) => Child): HTMLElement {
  return html('ul', { class: kind }, ...items.slice(0, MOST_ROWS).map(row), rest(items.length - MOST_ROWS));
}

export function formulas(texts: string[]): HTMLElement {
  return rows('formulas', texts, (text) => html('li', {}, formula(text)));
}

/** Those that use the others come first, since a long list is cut off. */
export function definitions(texts: string[]): Child {
  return texts.length > 0 && html('div', {}, note('where'), formulas([...texts].reverse()));
}

/** Those of the definitions that the formulas need. Each definition may use earlier ones. */
export function neededBy(users: string[], definitions: string[]): string[] {
  const names = new Set(users.flatMap((text) => text.split(TOKEN)));
  const isNeeded = (definition: string): boolean => {
    if (!Array.from(definition.matchAll(DEFINED), ([, name = '']) => name).some((name) => names.has(name)))
      return false;
    for (const name of definition.split(TOKEN)) names.add(name);
    return true;
  };
  return [...definitions].reverse().filter(isNeeded).reverse();
}

export function neededBySolution({ witnesses, condition }: Solution, definitions: string[]): string[] {
  return neededBy([...witnesses.slice(0, MOST_ROWS).map(({ text }) => text), condition ?? ''], definitions);
}

export function solution({ witnesses, parameters, choices, condition }: Solution): HTMLElement {
  return html(
    'div',
    {},
    rows('formulas', witnesses, ({ text, class_expression: asClass }) =>
      html('li', {}, formula(text), asClass !== undefined && note('as a class: ', formula(asClass))),
    ),
    parameters.length > 0 && note('for every ', formula(parameters.join(', '))),
    condition === null
      ? choices.length > 0 && note('for a suitable choice of ', formula(choices.join(', ')))
      : formula(condition),
  );
}

// One stage of a derivation. Stage 0 is the input, and stage n is what step n leaves.

import type { Clause, Steps, Stage, Step } from '../shared/protocol';
import { html, note, section } from './dom';
import { clauseRow, definitions, formula, formulas, MOST_ROWS, neededBy, pointed, rows } from './formula';

export type ClauseTable = Map<number, Clause>;

export function stepTitle({ steps, negated }: Steps, stage: number): string {
  const step = steps[stage - 1];
  if (!step) return negated ? 'Negated input' : 'Input';
  return step.predicate === null ? step.rule : `${step.rule} on ${step.predicate}`;
}

export function stepExplanation({ steps, negated }: Steps, stage: number): string {
  const start = negated
    ? 'The block is universal, so the derivation starts from the negation of the formula.'
    : 'The formulas of the problem.';
  return steps[stage - 1]?.explanation ?? start;
}

function clauseSet(table: ClauseTable, stage: Stage, step: Step | undefined): HTMLElement {
  const added = new Set(step?.added);
  const removed = new Set(step?.removed);
  const designated = new Map(step?.premises.map(({ clause, literal }) => [clause, literal]));
  const numbers = [...new Set([...stage.set, ...removed])].sort((a, b) => a - b);
  if (numbers.length > MOST_ROWS) {
    // Those that the step is about must not be among the rows that are left off.
    const rank = (number: number): number => Number(added.has(number) || removed.has(number) || designated.has(number));
    numbers.sort((a, b) => rank(b) - rank(a));
  }
  if (numbers.length === 0) return note('No clause is left.');
  const list = rows('clauses', numbers, (number) => {
    const clause = table.get(number);
    const change = added.has(number) ? 'added' : removed.has(number) ? 'removed' : undefined;
    return clause && clauseRow(clause, pointed(clause, designated.get(number) ?? null), change);
  });
  return section('Clauses', list);
}

export function stageView(derivation: Steps, table: ClauseTable, index: number): HTMLElement {
  const step = derivation.steps[index - 1];
  const stage = step ?? derivation.initial;
  const witnesses = stage.witnesses.map(({ text }) => text);
  const clauses = stage.set.slice(0, MOST_ROWS).map((number) => table.get(number)?.text ?? '');
  return html(
    'div',
    {},
    clauseSet(table, stage, step),
    witnesses.length > 0 && section('Witness for these clauses', formulas(witnesses)),
    definitions(neededBy([...witnesses, ...clauses], derivation.definitions)),
  );
}

/** What a step does, in clause numbers: `2, 3 ⊢ 5`, or `drops 2`. */
export function stepEffect({ premises, added, removed }: Step): HTMLElement {
  const list = (numbers: number[]): string => numbers.slice(0, 6).join(', ') + (numbers.length > 6 ? ', …' : '');
  const inference = added.length > 0 ? `${list(premises.map(({ clause }) => clause))} ⊢ ${list(added)}` : '';
  const deletion = removed.length > 0 ? `drops ${list(removed)}` : '';
  return formula([inference.trim(), deletion].filter(Boolean).join('; '));
}

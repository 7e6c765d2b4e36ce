// A derivation by hand: the user picks each pointed clause, and the search does the rest.

import type { ProblemModel } from '../shared/model';
import type { Choice, Choices, Clause } from '../shared/protocol';
import { banner, button, type Child, html, note, section } from './dom';
import { clauseRow, disjunction, formula, formulas, MOST_ROWS, rows } from './formula';

function pickedSoFar(picks: Choice[]): HTMLElement {
  return section(
    'Your choices',
    html('ol', { class: 'picks' }, ...picks.map(({ text }) => html('li', {}, formula(text)))),
    html(
      'div',
      { class: 'actions' },
      button('Undo', { kind: 'picks', picks: picks.slice(0, -1) }),
      button('Start over', { kind: 'picks', picks: [] }),
    ),
  );
}

function pickableClause(clause: Clause, choices: Choice[], picks: Choice[]): HTMLElement {
  const own = choices.filter((choice) => choice.clause === clause.number);
  const content = disjunction(clause, (shown, index) => {
    const choice = own.find(({ literal }) => literal === index);
    if (!choice) return shown;
    const title = `Purify ${choice.text}${choice.oneSided ? ', which is one-sided' : ''}`;
    const attributes = {
      class: choice.oneSided ? 'literal one-sided' : 'literal',
      title,
      'aria-label': title,
      'data-key': `literal ${picks.length} ${clause.number} ${index}`,
    };
    return button(shown, { kind: 'picks', picks: [...picks, choice] }, attributes);
  });
  return clauseRow(clause, content);
}

function warning(reason: string, kept: Choice[]): HTMLElement {
  return banner('warning', reason, button('Take it back', { kind: 'picks', picks: kept }, { class: 'primary' }));
}

/** Why the choices give no answer. Empty if they give one. */
export function deadEnd({ choices, picks, derivation }: ProblemModel): Child[] {
  if (choices && choices.failed !== null) {
    const { failed, reason, resolvents } = choices;
    return [
      warning(`Choice ${failed + 1} leads nowhere. ${reason ?? ''}`, picks.slice(0, failed)),
      resolvents.length > 0 && section('Growing resolvents', formulas(resolvents)),
    ];
  }
  if (derivation?.follows !== false) return [];
  const reason =
    'After your choices the search by purification does not end, so the answer above is found without them.';
  return [warning(reason, picks.slice(0, -1))];
}

function advice({ choices }: Choices, picks: Choice[]): Child[] {
  if (choices.length > 0) return [note('Pick the literal to purify next. A solid frame marks a one-sided clause.')];
  if (picks.length > 0) return [note('Done: no eliminated predicate is left.')];
  return [
    note('This problem cannot be led by hand: it has no pointed clause, or needs choice symbols or inner blocks.'),
  ];
}

export function manualView(problem: ProblemModel): Child[] {
  const { choices, picks } = problem;
  const open = choices?.failed === null ? choices.choices : [];
  // In a long list, those to pick from must not be among the rows that are left off.
  const clauses = choices ? [...choices.clauses, ...choices.context] : [];
  if (clauses.length <= MOST_ROWS) clauses.sort((a, b) => a.number - b.number);
  return [
    ...deadEnd(problem),
    ...(choices?.failed === null ? advice(choices, picks) : []),
    clauses.length > 0 &&
      section(
        'Clauses',
        rows('clauses', clauses, (clause) => pickableClause(clause, open, picks)),
      ),
    picks.length > 0 && pickedSoFar(picks),
  ];
}

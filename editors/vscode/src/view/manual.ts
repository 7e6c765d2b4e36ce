// A derivation by hand: the user picks each pointed clause, and the search does the rest.

import type { Choice, Choices, Clause } from '../shared/protocol';
import { button, type Child, html, note, section } from './dom';
import { clauseRow, disjunction, formula, rows } from './formula';
import { banner } from './summary';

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

function advice({ choices, clauses, failed }: Choices, picks: Choice[]): HTMLElement {
  if (failed !== null) {
    const back = button('Take it back', { kind: 'picks', picks: picks.slice(0, failed) }, { class: 'primary' });
    return banner('warning', `The purification of choice ${failed + 1} does not end within the limit.`, back);
  }
  if (choices.length > 0) return note('Pick the literal to purify next. A solid frame marks a one-sided clause.');
  if (picks.length === 0) return note('There is no pointed clause to pick in this problem.');
  return note(clauses.length > 0 ? 'Done: no eliminated predicate is left.' : 'Done: no clause is left.');
}

export function manualView(choices: Choices | null | undefined, picks: Choice[]): Child[] {
  const open = choices?.failed === null ? choices.choices : [];
  return [
    choices && advice(choices, picks),
    choices &&
      section(
        'Clauses',
        rows('clauses', choices.clauses, (clause) => pickableClause(clause, open, picks)),
      ),
    picks.length > 0 && pickedSoFar(picks),
  ];
}

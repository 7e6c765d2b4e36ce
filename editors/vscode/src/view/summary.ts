// The top of the page: which problem this is, and how it stands.

import type { ProblemModel } from '../shared/model';
import type { JobCommand } from '../shared/protocol';
import { banner, button, type Child, html, note } from './dom';

function run(label: string, command: JobCommand): HTMLElement {
  return button(label, { kind: 'run', command }, { class: 'primary' });
}

/** What there is to say and do about an answer that is not the final one to the text as it stands. */
function standing({ answer, isFinal, outdated, state, reason }: ProblemModel): Child[] {
  if (answer === null || (isFinal && !outdated)) return [];
  const words = outdated ? (state === 'error' ? 'outdated: has an error' : 'outdated') : 'best so far';
  return [
    html('span', { class: 'badge', title: reason ?? undefined }, words),
    state === 'error' && button('Show errors', { kind: 'showErrors' }),
    state === 'working' && button('Stop', { kind: 'run', command: 'wscan.stop' }),
    state === 'idle' && run('Eliminate', 'wscan.solve'),
  ];
}

/** One line of a fixed height, so that nothing below it moves when the state changes. */
export function header(problem: ProblemModel, pinned: boolean): HTMLElement {
  const canCopy = problem.isFinal && !problem.outdated;
  return html(
    'header',
    {},
    html('h1', {}, problem.name),
    html('span', { class: 'note file' }, problem.file),
    html(
      'div',
      { class: 'actions' },
      ...standing(problem),
      canCopy && button('Copy LaTeX', { kind: 'export', format: 'latex' }, { title: 'The answer and its derivation' }),
      canCopy && button('Copy TPTP', { kind: 'export', format: 'tptp' }, { title: 'The answer, for a prover' }),
      button('Pin', { kind: 'pin', pinned: !pinned }, { 'aria-pressed': pinned, title: 'Stay on this problem' }),
    ),
  );
}

/** Why a problem has no answer. */
export function absence({ state, reason }: ProblemModel): HTMLElement {
  switch (state) {
    case 'working':
      return banner('info', 'Eliminating…', run('Stop', 'wscan.stop'));
    case 'idle':
      return banner('info', 'This problem waits for you to start it.', run('Eliminate', 'wscan.solve'));
    case 'error':
      return banner('error', reason ?? '', button('Show errors', { kind: 'showErrors' }));
    default:
      return note(reason);
  }
}

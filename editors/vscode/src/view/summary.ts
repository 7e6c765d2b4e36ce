// The top of the page: which problem this is, how it stands, and its answer.

import type { ProblemModel } from '../shared/model';
import type { Answer, JobCommand } from '../shared/protocol';
import { button, type Child, html, note, section } from './dom';
import { definitions, formulas, solution } from './formula';

function run(label: string, command: JobCommand): HTMLElement {
  return button(label, { kind: 'run', command }, { class: 'primary' });
}

export function banner(kind: 'info' | 'warning' | 'error', text: string, ...actions: Child[]): HTMLElement {
  return html('div', { class: `banner ${kind}`, role: 'status' }, html('span', {}, text), ...actions);
}

export function header(problem: ProblemModel, pinned: boolean): HTMLElement {
  const canCopy = problem.answer !== null && !problem.outdated;
  const isWorking = problem.state === 'working';
  return html(
    'header',
    {},
    html('h1', {}, problem.name),
    html('span', { class: 'note file' }, problem.file),
    problem.outdated && html('span', { class: 'badge' }, 'outdated'),
    html(
      'div',
      { class: 'actions' },
      isWorking && problem.outdated && button('Stop', { kind: 'run', command: 'wscan.stop' }),
      canCopy && button('Copy LaTeX', { kind: 'export', format: 'latex' }, { title: 'The answer and its derivation' }),
      canCopy && button('Copy TPTP', { kind: 'export', format: 'tptp' }, { title: 'The answer, for a prover' }),
      button('Pin', { kind: 'pin', pinned: !pinned }, { 'aria-pressed': pinned, title: 'Stay on this problem' }),
    ),
  );
}

/** Why a problem has no answer. */
export function absence({ state }: ProblemModel): HTMLElement {
  switch (state) {
    case 'working':
      return banner('info', 'Eliminating…', run('Stop', 'wscan.stop'));
    case 'idle':
      return banner('info', 'This problem waits for you to start it.', run('Eliminate', 'wscan.solve'));
    case 'error':
      return banner('error', 'This problem has an error.', button('Show errors', { kind: 'showErrors' }));
    default:
      return note('There is nothing to eliminate here. Name a predicate with ', html('code', {}, 'eliminate X.'));
  }
}

/** How far the search came, and what kept it going. */
function obstacle({ partial, resolvents }: Answer): Child[] {
  const names = (title: string, list: string[] = []): Child =>
    list.length > 0 && section(title, formulas([list.join(', ')]));
  return [
    names('Eliminated', partial?.eliminated),
    names('Remaining', partial?.remaining),
    resolvents.length > 0 && section('Growing resolvents', formulas(resolvents)),
  ];
}

export function answerView(answer: Answer, offersRuns: boolean): HTMLElement {
  return html(
    'div',
    { class: 'answer' },
    answer.warning &&
      banner(
        'warning',
        answer.warning,
        offersRuns && answer.canSearchLonger && run('Search longer', 'wscan.searchLonger'),
      ),
    answer.solution && section('Witness', solution(answer.solution)),
    answer.result !== null && section('Result', formulas([answer.result])),
    definitions(answer.definitions),
    ...(answer.result === null ? obstacle(answer) : [note(answer.summary)]),
  );
}

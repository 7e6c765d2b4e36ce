// The script of the panel's page. It draws each model that the extension sends.

import type { Model, ProblemModel, Tab } from '../shared/model';
import { answerView } from './answer';
import { DerivationView } from './derivation';
import { banner, button, type Child, fill, html, keepingFocus, note, send } from './dom';
import { useNotation } from './formula';
import { manualView } from './manual';
import { absence, header } from './summary';
import { witnessesView } from './witnesses';

const TABS: [Tab, string][] = [
  ['steps', 'Steps'],
  ['graph', 'Graph'],
  ['manual', 'By hand'],
  ['witnesses', 'Witnesses'],
];

/** Where the user is in the derivation of `owner`. */
let place = { owner: '', stage: 0 };
let stepper: DerivationView | undefined;

function tabList(open: Tab): HTMLElement {
  const tabs = TABS.map(([tab, label]) => {
    const attributes = { role: 'tab', id: tab, 'aria-selected': tab === open, 'aria-controls': 'content' };
    return button(label, { kind: 'tab', tab }, attributes);
  });
  return html('div', { role: 'tablist' }, ...tabs);
}

function derivationView(problem: ProblemModel, mode: 'steps' | 'graph'): Child {
  if (!problem.derivation) {
    const advice =
      problem.picks.length > 0
        ? 'Your choices lead nowhere. See By hand.'
        : 'No derivation was found. Look for one under By hand.';
    return !problem.loading && !problem.failure && !problem.outdated && note(advice);
  }
  const owner = JSON.stringify([problem.uri, problem.name, problem.picks]);
  if (owner !== place.owner) place = { owner, stage: 0 };
  stepper = new DerivationView(problem.derivation, mode, place);
  return stepper.element;
}

function tabContent(problem: ProblemModel, tab: Tab): Child[] {
  if (!problem.isFinal) return [note('This comes with the final answer.')];
  if (tab === 'manual')
    return manualView(
      problem.choices,
      problem.picks,
      problem.picks.length > 0 ? problem.derivation?.answer : undefined,
    );
  if (tab !== 'witnesses') return [derivationView(problem, tab)];
  if (problem.witnesses) return witnessesView(problem.witnesses, problem.loading);
  return [!problem.answer?.solution && note('No witness was found.')];
}

function progress({ loading, failure }: ProblemModel, tab: Tab): Child {
  if (failure !== undefined) return banner('warning', failure, button('Try again', { kind: 'tab', tab }));
  return loading && html('div', { class: 'late' }, banner('info', 'Working…', button('Cancel', { kind: 'cancel' })));
}

function problemView(problem: ProblemModel, tab: Tab): HTMLElement {
  if (!problem.answer) return absence(problem);
  if (problem.answer.onlyAsks)
    return html('div', { class: problem.outdated ? 'outdated' : undefined }, answerView(problem.answer, true));
  const byHand = problem.picks.length > 0 ? problem.derivation?.answer : undefined;
  const panel = { role: 'tabpanel', id: 'content', 'aria-labelledby': tab, tabindex: -1, 'data-key': 'content' };
  return html(
    'div',
    { class: problem.outdated ? 'outdated' : undefined },
    answerView(byHand ?? problem.answer, !byHand && problem.isFinal),
    byHand && note('This answer follows your choices under By hand.'),
    tabList(tab),
    html('div', { ...panel, 'aria-busy': problem.loading }, ...tabContent(problem, tab), progress(problem, tab)),
  );
}

function draw({ subject, tab, pinned, notation }: Model): void {
  useNotation(notation);
  stepper = undefined;
  const parts = typeof subject === 'string' ? [note(subject)] : [header(subject, pinned), problemView(subject, tab)];
  keepingFocus(() => fill(document.querySelector('main') ?? document.body, ...parts));
}

window.addEventListener('message', ({ data }: MessageEvent<Model>) => draw(data));
window.addEventListener('keydown', (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const tab = TABS[Number(event.key) - 1];
  if (tab) send({ kind: 'tab', tab: tab[0] });
  else if (stepper?.pressKey(event.key)) event.preventDefault();
});
send({ kind: 'ready' });

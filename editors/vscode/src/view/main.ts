// The script of the panel's page. It draws each model that the extension sends.

import { isDeadEnd, type Model, type ProblemModel, type Tab } from '../shared/model';
import { answerView } from './answer';
import { DerivationView } from './derivation';
import { banner, button, type Child, fill, html, keepingFocus, note, remember, send } from './dom';
import { useNotation } from './formula';
import { deadEnd, manualView } from './manual';
import { absence, header } from './summary';
import { witnessesView } from './witnesses';

const TABS: [Tab, string][] = [
  ['steps', 'Steps'],
  ['graph', 'Graph'],
  ['manual', 'By hand'],
  ['witnesses', 'Witnesses'],
];

/** Where the user is in each derivation. */
const places = new Map<string, { stage: number }>();
/** The turn of the last sight that was scrolled to. */
let seen = 0;
/** The problem that was drawn last. */
let drawn = '';
let stepper: DerivationView | undefined;

function tabList(open: Tab): HTMLElement {
  const tabs = TABS.map(([tab, label]) => {
    const attributes = { role: 'tab', id: tab, 'aria-selected': tab === open, 'aria-controls': 'content' };
    return button(label, { kind: 'tab', tab }, attributes);
  });
  return html('div', { role: 'tablist' }, ...tabs);
}

function derivationView(problem: ProblemModel, mode: 'steps' | 'graph'): Child[] {
  const { choices, answer } = problem;
  const byHand = isDeadEnd(problem) && choices && { ...choices.derivation, negated: answer?.universal ?? false };
  const steps = byHand || problem.derivation;
  if (!steps) {
    const isSettled = !problem.loading && !problem.failure && !problem.outdated;
    return [isSettled && note('No derivation was found. Look for one under By hand.')];
  }
  const owner = JSON.stringify([problem.uri, problem.name, problem.picks]);
  const place = places.get(owner) ?? { stage: 0 };
  places.set(owner, place);
  stepper = new DerivationView(steps, mode, place);
  return [...deadEnd(problem), byHand && note('These are the steps of your choices alone.'), stepper.element];
}

function tabContent(problem: ProblemModel, tab: Tab): Child[] {
  if (!problem.isFinal) return [note('This comes with the final answer.')];
  if (tab === 'manual') return manualView(problem);
  if (tab !== 'witnesses') return derivationView(problem, tab);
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
  const byHand = problem.picks.length > 0 && !isDeadEnd(problem) ? problem.derivation?.answer : undefined;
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

/** A tab can be scrolled to only once it has its content, so that is done at each drawing until then. */
function scrollToSight({ sight, subject }: Model): void {
  if (typeof subject === 'string') return;
  const problem = JSON.stringify([subject.uri, subject.name]);
  if (problem !== drawn) window.scrollTo(0, 0);
  drawn = problem;
  if (sight.turn === seen) return;
  const tabs = sight.part === 'tab' ? document.querySelector('[role="tablist"]') : null;
  if (tabs) tabs.scrollIntoView();
  else window.scrollTo(0, 0);
  if (!subject.loading) seen = sight.turn;
}

function draw(model: Model): void {
  const { subject, tab, pinned, notation } = model;
  useNotation(notation);
  stepper = undefined;
  const parts =
    typeof subject === 'string'
      ? [note(subject), pinned && button('Unpin', { kind: 'pin', pinned: false })]
      : [header(subject, pinned), problemView(subject, tab)];
  keepingFocus(() => fill(document.querySelector('main') ?? document.body, ...parts));
  scrollToSight(model);
  if (typeof subject !== 'string') remember({ uri: subject.uri, name: subject.name, tab, pinned });
}

window.addEventListener('message', ({ data }: MessageEvent<Model>) => draw(data));
window.addEventListener('keydown', (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const tab = TABS[Number(event.key) - 1];
  if (tab) send({ kind: 'tab', tab: tab[0] });
  else if (stepper?.pressKey(event.key)) event.preventDefault();
});
send({ kind: 'ready' });

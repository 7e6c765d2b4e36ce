// An answer, with what matters most first: verdicts, the witness, the result, and why predicates stay.

import type { Answer, Stuck, Verdict } from '../shared/protocol';
import { changeView, sourceList } from './change';
import { banner, button, type Child, fold, html, note, section } from './dom';
import { definitions, formulas, neededBySolution, solution, sourceLink } from './formula';
import { structureView } from './structure';

const UNIVERSAL = 'The block is universal: the witness makes the formula false whenever anything does.';

function isBad({ verdict }: Verdict): boolean {
  return verdict === 'refuted' || verdict === 'unsolvable';
}

function comesFirst(verdict: Verdict): boolean {
  return isBad(verdict) || verdict.question !== null;
}

function verdictView(judged: Verdict): HTMLElement {
  const { verdict, message, source, countermodel } = judged;
  const link = source && sourceLink('Go there', source);
  if (judged.question !== null && !isBad(judged)) {
    return section(judged.question, judged.formulas.length > 0 && formulas(judged.formulas), note(message, ' ', link));
  }
  if (!isBad(judged)) return html('p', { class: `verdict ${verdict}` }, verdict === 'undecided' ? '? ' : '✓ ', message);
  return html('div', {}, banner('error', `✗ ${message}`, link), countermodel && structureView(countermodel));
}

function stuckView({ message, inputs, resolvents }: Stuck, index: number, all: Stuck[]): HTMLElement {
  const growth = resolvents.length > 0 && section('Growing resolvents', formulas(resolvents));
  const evidence = all.length > 1 && growth ? fold(`growth ${index}`, 'What keeps growing', growth) : growth;
  return html('div', {}, html('p', { class: 'verdict' }, message), sourceList('Fed by', inputs), evidence);
}

function resultView({ result, partial, change, frameConditions }: Answer): Child[] {
  const whole = result ?? (partial?.eliminated.length ? partial.formula : null);
  if (whole === null) return [];
  return [
    ...(change ? changeView(change, whole) : [section(result === null ? 'So far' : 'Result', formulas([whole]))]),
    frameConditions.length > 0 && html('p', { class: 'verdict' }, `That is: ${frameConditions.join(', ')}.`),
  ];
}

/** How far the search came, and what kept it going. */
function shortfall({ result, partial, stuck, resolvents }: Answer): Child[] {
  if (stuck.length > 0) return [section(result === null ? 'What stays' : 'What falls short', ...stuck.map(stuckView))];
  return [
    result === null && partial && section('What stays', formulas([partial.remaining.join(', ')])),
    resolvents.length > 0 && section('Growing resolvents', formulas(resolvents)),
  ];
}

/** `isOwn` says that it is the problem's final answer, and not one so far or by hand. */
export function answerView(answer: Answer, isOwn: boolean): HTMLElement {
  const longer = button('Search longer', { kind: 'run', command: 'wscan.searchLonger' }, { class: 'primary' });
  const witnesses = answer.solution ?? answer.partial?.solution;
  const hasWitness = witnesses !== undefined && witnesses.witnesses.length > 0;
  const near = new Set(hasWitness ? neededBySolution(witnesses, answer.definitions) : []);
  return html(
    'div',
    { class: 'answer' },
    ...answer.verdicts.filter(comesFirst).map(verdictView),
    isOwn && answer.warning && banner('warning', answer.warning, answer.canSearchLonger && longer),
    hasWitness && section('Witness', solution(witnesses), definitions([...near]), answer.universal && note(UNIVERSAL)),
    ...(answer.onlyAsks ? [] : resultView(answer)),
    definitions(answer.definitions.filter((definition) => !near.has(definition))),
    ...(isOwn ? shortfall(answer) : []),
    ...answer.verdicts.filter((verdict) => !comesFirst(verdict)).map(verdictView),
    answer.check !== null && !answer.onlyAsks && note(answer.summary),
  );
}

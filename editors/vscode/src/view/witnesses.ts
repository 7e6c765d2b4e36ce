// The list of a problem's witnesses.

import type { ListedSolution, Witnesses } from '../shared/protocol';
import { button, type Child, html, note } from './dom';
import { definitions, neededBySolution, solution } from './formula';

function item(found: ListedSolution, index: number, all: string[]): HTMLElement {
  const attributes = {
    class: 'link',
    title: 'Copy as statements, with all that they need',
    'data-key': `copy ${index}`,
  };
  const number = html('span', { class: 'number' }, String(index + 1));
  const content = html('div', {}, solution(found), definitions(neededBySolution(found, all)));
  return html('li', {}, number, content, button('Copy', { kind: 'copy', text: found.statements }, attributes));
}

export function witnessesView(witnesses: Witnesses, isLoading: boolean): Child[] {
  const end = witnesses.more ? button('Find more', { kind: 'moreWitnesses' }) : note('The search found no others.');
  return [
    html('ol', { class: 'solutions' }, ...witnesses.solutions.map((it, at) => item(it, at, witnesses.definitions))),
    !isLoading && end,
  ];
}

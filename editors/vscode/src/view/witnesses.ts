// The list of a problem's witnesses.

import type { Solution, Witnesses } from '../shared/protocol';
import { button, type Child, html, note } from './dom';
import { definitions, solution } from './formula';

function item(found: Solution, index: number): HTMLElement {
  const text = found.witnesses.map((witness) => `witness ${witness.text}.\n`).join('');
  const attributes = { class: 'link', title: 'Copy as a witness statement', 'data-key': `copy ${index}` };
  const number = html('span', { class: 'number' }, String(index + 1));
  return html('li', {}, number, solution(found), button('Copy', { kind: 'copy', text }, attributes));
}

export function witnessesView(witnesses: Witnesses, isLoading: boolean): Child[] {
  const end = witnesses.more ? button('Find more', { kind: 'moreWitnesses' }) : note('The search found no others.');
  return [
    html('ol', { class: 'solutions' }, ...witnesses.solutions.map(item)),
    definitions(witnesses.definitions),
    !isLoading && end,
  ];
}

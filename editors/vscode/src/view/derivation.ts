// The derivation, with controls for stepping through it in both directions.

import type { Steps } from '../shared/protocol';
import { button, fill, html, keepingFocus, note, section } from './dom';
import { MOST_ROWS } from './formula';
import { graphView } from './graph';
import { type ClauseTable, stageView, stepEffect, stepExplanation, stepTitle } from './stage';

export class DerivationView {
  readonly element: HTMLElement;
  private readonly table: ClauseTable;
  private readonly slider: HTMLInputElement;
  private readonly caption = html('p', { class: 'caption', 'aria-live': 'polite' });
  private readonly explanation = html('p', { class: 'note explanation' });
  private readonly body = html('div', {});

  /** The stage is kept in `place`, which outlasts this view. */
  constructor(
    private readonly derivation: Steps,
    private readonly mode: 'steps' | 'graph',
    private readonly place: { stage: number },
  ) {
    this.table = new Map(derivation.clauses.map((clause) => [clause.number, clause]));
    const last = derivation.steps.length;
    this.slider = html('input', { type: 'range', min: 0, max: last, 'aria-label': 'Step', 'data-key': 'slider' });
    this.slider.addEventListener('input', () => this.go(this.slider.valueAsNumber));
    const controls = html(
      'div',
      { class: 'stepper' },
      button('‹ Back', () => this.go(place.stage - 1), { title: 'Previous step (Left arrow)' }),
      this.slider,
      button('Next ›', () => this.go(place.stage + 1), { title: 'Next step (Right arrow)' }),
    );
    const omitted = derivation.omitted > 0 && note(`The last ${derivation.omitted} steps are not shown.`);
    this.element = html(
      'div',
      {},
      html('div', { class: 'sticky' }, controls, this.caption, this.explanation),
      this.body,
      omitted,
    );
    this.go(place.stage);
  }

  /** Returns whether the key is one that steps. */
  pressKey(key: string): boolean {
    const { stage } = this.place;
    const goals: Record<string, number> = { ArrowLeft: stage - 1, ArrowRight: stage + 1, Home: 0, End: Infinity };
    const goal = goals[key];
    if (goal !== undefined) this.go(goal);
    return goal !== undefined;
  }

  private go(goal: number): void {
    const { derivation, table } = this;
    const last = derivation.steps.length;
    const stage = (this.place.stage = Math.max(0, Math.min(goal, last)));
    const title = stepTitle(derivation, stage);
    this.slider.valueAsNumber = stage;
    this.slider.setAttribute('aria-valuetext', `${stage}: ${title}`);
    fill(this.caption, html('strong', {}, title), html('span', { class: 'note' }, `step ${stage} of ${last}`));
    fill(this.explanation, stepExplanation(derivation, stage));
    keepingFocus(() => {
      const details = stageView(derivation, table, stage);
      if (this.mode === 'steps') fill(this.body, details, section('Steps', this.stepList(stage)));
      else
        fill(
          this.body,
          graphView(derivation, table, stage, (index) => this.go(index)),
          details,
        );
    });
  }

  /** The page of steps that holds this stage. */
  private stepList(stage: number): HTMLElement {
    const first = stage - (stage % MOST_ROWS);
    const count = Math.min(MOST_ROWS, this.derivation.steps.length + 1 - first);
    const items = Array.from({ length: count }, (_, offset) => this.stepItem(first + offset, stage));
    return html('ol', { class: 'steps' }, ...items);
  }

  private stepItem(index: number, stage: number): HTMLElement {
    const step = this.derivation.steps[index - 1];
    const title = html('span', { class: 'rule' }, stepTitle(this.derivation, index));
    title.style.paddingLeft = `${step?.depth ?? 0}em`;
    const content = html('span', {}, html('span', { class: 'number' }, String(index)), title, step && stepEffect(step));
    const attributes = {
      'data-key': `step ${index}`,
      'aria-current': index === stage ? 'step' : undefined,
      title: step?.explanation,
    };
    return html(
      'li',
      {},
      button(content, () => this.go(index), attributes),
    );
  }
}

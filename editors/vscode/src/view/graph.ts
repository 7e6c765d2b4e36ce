// The derivation as a graph: an arrow leads from each premise to its step, and from there to the clauses it adds.

import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import type { Steps, Step } from '../shared/protocol';
import { html, note, send, svg } from './dom';
import { arrowHead, CHARACTER_WIDTH, curve, NODE_HEIGHT } from './drawing';
import { type ClauseTable, stepTitle } from './stage';

/** A long derivation is drawn a page at a time. */
const STEPS_A_PAGE = 8;
/** Of a step that touches more clauses, only the first are drawn. */
const MOST_ARROWS = 6;
const LONGEST_LABEL = 36;
/** A wide graph shrinks this far to fit, and then scrolls. */
const SMALLEST_SCALE = 0.75;

/** The paper's abbreviations. */
const SHORT_RULES = new Map([
  ['Constraint resolution', 'Res'],
  ['Constraint factoring', 'Fac'],
  ['Constraint elimination', 'ConstrElim'],
  ['Redundancy elimination', 'RedElim'],
  ['Extended purity deletion', 'ExtPurDel'],
  ['Purified clause deletion', 'PurDel'],
]);

interface Node extends NodeLabel {
  text: string;
  title: string;
  classes: string[];
  activate: (() => void) | undefined;
}

type Go = (stage: number) => void;
type Drawing = Graph<GraphLabel, Node, EdgeLabel>;

function node(label: string, title: string, classes: string[], activate?: () => void): Node {
  const characters = Array.from(label.slice(0, 2 * LONGEST_LABEL + 2));
  const shown = characters.length > LONGEST_LABEL ? [...characters.slice(0, LONGEST_LABEL - 1), '…'] : characters;
  const width = shown.length * CHARACTER_WIDTH + 18;
  return { text: shown.join(''), title, classes, activate, width, height: NODE_HEIGHT };
}

function inputsOf({ premises, removed }: Step): number[] {
  return [...new Set([...premises.map(({ clause }) => clause), ...removed])].slice(0, MOST_ARROWS);
}

function createDrawing(derivation: Steps, table: ClauseTable, stage: number, first: number, go: Go): Drawing {
  const drawing: Drawing = new Graph();
  drawing.setGraph({ nodesep: 14, edgesep: 10, ranksep: 24, marginx: 4, marginy: 4 });
  const present = new Set((derivation.steps[stage - 1] ?? derivation.initial).set);
  const future = new Set(derivation.steps.slice(stage).flatMap(({ added }) => added));
  const addClause = (number: number): string => {
    const { text = '', source } = table.get(number) ?? {};
    const time = present.has(number) ? 'present' : future.has(number) ? 'future' : 'past';
    const reveal = source ? (): void => send({ kind: 'reveal', source }) : undefined;
    drawing.setNode(`clause ${number}`, node(`${number}: ${text}`, text, ['clause', time], reveal));
    return `clause ${number}`;
  };
  derivation.steps.slice(first, first + STEPS_A_PAGE).forEach((step, offset) => {
    const index = first + offset + 1;
    const name = `step ${index}`;
    const time = index === stage ? 'current' : index > stage ? 'future' : 'done';
    const title = `Step ${index}: ${stepTitle(derivation, index)}. ${step.explanation}`;
    drawing.setNode(
      name,
      node(`${index}. ${SHORT_RULES.get(step.rule) ?? step.rule}`, title, ['step', time], () => go(index)),
    );
    for (const number of inputsOf(step)) drawing.setEdge(addClause(number), name, { time });
    for (const number of step.added.slice(0, MOST_ARROWS)) drawing.setEdge(name, addClause(number), { time });
  });
  layout(drawing);
  return drawing;
}

function drawNode(name: string, { x = 0, y = 0, width, height, text, title, classes, activate }: Node): SVGElement {
  const corner = classes.includes('step') ? height / 2 : 3;
  const group = svg(
    'g',
    { class: classes.join(' '), 'data-key': name, ...(activate && { role: 'button', tabindex: 0 }) },
    svg('title', {}, title),
    svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: corner }),
    svg('text', { x, y }, text),
  );
  group.addEventListener('click', () => activate?.());
  group.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    activate?.();
  });
  return group;
}

function drawEdge({ points = [], time }: EdgeLabel): SVGElement {
  return svg('path', { class: `edge ${String(time)}`, d: curve(points), 'marker-end': 'url(#arrow)' });
}

export function graphView(derivation: Steps, table: ClauseTable, stage: number, go: Go): HTMLElement {
  const total = derivation.steps.length;
  if (total === 0) return note('The derivation has no steps.');
  const first = Math.floor(Math.max(stage - 1, 0) / STEPS_A_PAGE) * STEPS_A_PAGE;
  const drawing = createDrawing(derivation, table, stage, first, go);
  const { width = 0, height = 0 } = drawing.graph();
  const picture = svg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, role: 'group', 'aria-label': 'Derivation graph' },
    arrowHead('arrow'),
    ...drawing.edges().map((edge) => drawEdge(drawing.edge(edge))),
    ...drawing.nodes().map((name) => drawNode(name, drawing.node(name))),
  );
  picture.style.width = `clamp(${SMALLEST_SCALE * width}px, 100%, ${width}px)`;
  const frame = html('div', { class: 'graph' }, picture);
  requestAnimationFrame(() => centreCurrentStep(frame));
  const last = Math.min(first + STEPS_A_PAGE, total);
  return html('div', {}, frame, total > STEPS_A_PAGE && note(`Steps ${first + 1} to ${last} of ${total}`));
}

/** Scrolls the frame alone. `scrollIntoView` would move the page too. */
function centreCurrentStep(frame: HTMLElement): void {
  const step = frame.querySelector('.step.current')?.getBoundingClientRect();
  if (!step) return;
  const view = frame.getBoundingClientRect();
  frame.scrollBy(step.x - view.x + (step.width - view.width) / 2, step.y - view.y + (step.height - view.height) / 2);
}

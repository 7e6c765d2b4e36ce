// A countermodel: its elements and binary relations as a graph, and the rest as tables.

import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import type { Countermodel } from '../shared/protocol';
import { type Child, html, svg } from './dom';
import { arrowHead, CHARACTER_WIDTH, curve, NODE_HEIGHT } from './drawing';
import { MOST_ROWS } from './formula';

/** A larger graph is a tangle, and goes into the tables. */
const MOST_ARROWS = 30;
const LOOP_HEIGHT = 34;

interface Arrow {
  from: number;
  to: number;
  names: string[];
}

function element(model: Countermodel, number: number): string {
  return `${model.kripke ? 'w' : '#'}${number}`;
}

function arrows({ predicates }: Countermodel): Arrow[] {
  const found = new Map<string, Arrow>();
  for (const { name, tuples } of predicates.filter(({ arity }) => arity === 2)) {
    for (const [from = 0, to = 0] of tuples) {
      const arrow = found.get(`${from} ${to}`) ?? { from, to, names: [] };
      found.set(`${from} ${to}`, { ...arrow, names: [...arrow.names, name] });
    }
  }
  return [...found.values()];
}

/** `#0 = a: P, Q`. */
function caption(model: Countermodel, number: number): string {
  const constants = model.functions.filter(({ arity, values }) => arity === 0 && values[0] === number);
  const holding = model.predicates.filter(({ arity, tuples }) => arity === 1 && tuples.some(([it]) => it === number));
  const names = [element(model, number), ...constants.map(({ name }) => name)].join(' = ');
  return holding.length > 0 ? `${names}: ${holding.map(({ name }) => name).join(', ')}` : names;
}

function drawLoop({ x = 0, y = 0 }: NodeLabel, names: string[]): SVGElement {
  const top = y - NODE_HEIGHT / 2;
  const d = `M${x - 7},${top} C${x - 20},${top - 26} ${x + 20},${top - 26} ${x + 7},${top}`;
  const label = svg('text', { x, y: top - LOOP_HEIGHT + 7 }, names.join(', '));
  return svg('g', {}, svg('path', { class: 'edge', d, 'marker-end': 'url(#relation)' }), label);
}

function graph(model: Countermodel, all: Arrow[]): HTMLElement {
  const drawing = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  const room = all.some(({ from, to }) => from === to) ? LOOP_HEIGHT : 0;
  drawing.setGraph({ rankdir: 'LR', nodesep: 14 + room, ranksep: 40, marginx: 12, marginy: 8 + room });
  const captions = Array.from({ length: model.size }, (_, number) => caption(model, number));
  captions.forEach((text, number) => {
    drawing.setNode(String(number), { width: text.length * CHARACTER_WIDTH + 22, height: NODE_HEIGHT });
  });
  const between = all.filter(({ from, to }) => from !== to);
  for (const { from, to, names } of between) {
    drawing.setEdge(String(from), String(to), { width: names.join(', ').length * CHARACTER_WIDTH, height: 14 });
  }
  layout(drawing);
  const drawArrow = ({ from, to, names }: Arrow): SVGElement => {
    if (from === to) return drawLoop(drawing.node(String(from)), names);
    const { points = [], x, y } = drawing.edge(String(from), String(to));
    const path = svg('path', { class: 'edge', d: curve(points), 'marker-end': 'url(#relation)' });
    return svg('g', {}, path, svg('text', { x, y }, names.join(', ')));
  };
  const drawElement = (text: string, number: number): SVGElement => {
    const { x = 0, y = 0, width, height } = drawing.node(String(number));
    const shape = svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 });
    return svg('g', { class: 'element' }, shape, svg('text', { x, y }, text));
  };
  const { width = 0, height = 0 } = drawing.graph();
  const attributes = { width, height: height - room, role: 'img', 'aria-label': describe(model, all) };
  const picture = svg('svg', attributes, arrowHead('relation'), ...all.map(drawArrow), ...captions.map(drawElement));
  return html('div', { class: 'graph' }, picture);
}

function describe(model: Countermodel, all: Arrow[]): string {
  const pairs = all.map(
    ({ from, to, names }) => `${names.join(', ')} from ${element(model, from)} to ${element(model, to)}`,
  );
  return pairs.join('; ') || 'No pair is related';
}

/** A row for each symbol: its value, or where it holds. */
function table(model: Countermodel, isDrawn: boolean): Child {
  const tuple = (numbers: number[]): string => numbers.map((number) => element(model, number)).join(', ');
  const functions = model.functions.map(({ name, arity, values }) => {
    const place = (index: number): number[] =>
      Array.from({ length: arity }, (_, at) => Math.floor(index / model.size ** (arity - 1 - at)) % model.size);
    const entry = (value: number, index: number): string =>
      (arity > 0 ? `${name}(${tuple(place(index))}) = ` : '') + element(model, value);
    return { name, isInGraph: arity === 0, text: values.map(entry).join(',  ') };
  });
  const predicates = model.predicates.map(({ name, arity, tuples }) => {
    const members = tuples.map((numbers) => (arity === 1 ? tuple(numbers) : `(${tuple(numbers)})`));
    const text = arity === 0 ? String(tuples.length > 0) : members.join(', ') || 'nowhere';
    return { name, isInGraph: (arity === 1 || arity === 2) && tuples.length > 0, text };
  });
  const rows = [...functions, ...predicates]
    .filter(({ isInGraph }) => !isDrawn || !isInGraph)
    .slice(0, MOST_ROWS)
    .map(({ name, text }) => html('tr', {}, html('th', { scope: 'row' }, name), html('td', {}, text)));
  return rows.length > 0 && html('table', {}, ...rows);
}

export function structureView(model: Countermodel): HTMLElement {
  const all = arrows(model);
  const isDrawn = (model.kripke || all.length > 0) && all.length <= MOST_ARROWS;
  const [kind, member] = model.kripke ? ['Kripke frame', 'world'] : ['Structure', 'element'];
  const title = `${kind} with ${model.size} ${member}${model.size === 1 ? '' : 's'}`;
  const content = [isDrawn && graph(model, all), table(model, isDrawn)];
  const words = html('figcaption', { class: 'note' }, `${title}. ${model.meaning}`);
  return html('figure', { 'aria-label': 'Countermodel' }, words, ...content);
}

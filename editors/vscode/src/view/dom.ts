// Builds the page. A string always becomes a text node, so nothing from a file can turn into markup.

import type { Bookmark, Intent } from '../shared/model';

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

const host = acquireVsCodeApi<Bookmark>();

export function send(intent: Intent): void {
  host.postMessage(intent);
}

export function remember(bookmark: Bookmark): void {
  host.setState(bookmark);
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => typeof child === 'string' || child instanceof Node));
  return parent;
}

function build<Built extends Element>(element: Built, attributes: Attributes, children: Child[]): Built {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  return fill(element, ...children);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]): SVGElement {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Its `data-key` lets {@link keepingFocus} find it again. */
export function button(content: Child, action: Intent | (() => void), attributes: Attributes = {}): HTMLButtonElement {
  const key = typeof content === 'string' ? content : undefined;
  const element = html('button', { type: 'button', 'data-key': key, ...attributes }, content);
  element.addEventListener('click', typeof action === 'function' ? action : (): void => send(action));
  return element;
}

export function note(...children: Child[]): HTMLElement {
  return html('p', { class: 'note' }, ...children);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return html('section', { 'aria-label': title }, html('h2', {}, title), ...children);
}

export function banner(kind: 'info' | 'warning' | 'error', text: string, ...actions: Child[]): HTMLElement {
  return html('div', { class: `banner ${kind}`, role: 'status' }, html('span', {}, text), ...actions);
}

/** The keys of the folds that the user has opened. They stay open from one drawing to the next. */
const unfolded = new Set<string>();

export function fold(key: string, summary: Child, ...children: Child[]): HTMLElement {
  const element = html('details', {}, html('summary', { 'data-key': `fold ${key}` }, summary), ...children);
  element.open = unfolded.has(key);
  element.addEventListener('toggle', () => (element.open ? unfolded.add(key) : unfolded.delete(key)));
  return element;
}

/** Redraws, and gives the keyboard focus to the element that takes the place of the one that had it. */
export function keepingFocus(redraw: () => void): void {
  const focused = document.activeElement;
  const key = focused?.getAttribute('data-key');
  redraw();
  if (!key || focused?.isConnected || !document.hasFocus()) return;
  const heir = document.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`);
  (heir ?? document.querySelector<HTMLElement>('[role="tabpanel"]'))?.focus({ preventScroll: true });
}

// What the graphs of derivations and of countermodels share.

import { svg } from './dom';

/** In pixels, for the 12px monospace font of style.css. */
export const CHARACTER_WIDTH = 7.3;
export const NODE_HEIGHT = 24;

/** The data of a path. The inner points pull the line towards them, which rounds its corners. */
export function curve(points: { x: number; y: number }[]): string {
  const pieces = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${x},${y}`;
    return next ? `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}` : `L${x},${y}`;
  });
  return pieces.join(' ');
}

export function arrowHead(id: string): SVGElement {
  const shape = { viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 7, markerHeight: 7 };
  const attributes = { id, orient: 'auto', markerUnits: 'userSpaceOnUse', ...shape };
  return svg('marker', attributes, svg('path', { d: 'M0,0 L8,4 L0,8 z' }));
}

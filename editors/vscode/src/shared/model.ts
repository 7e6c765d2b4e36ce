// What passes between the extension and the page inside its panel.

import type {
  Answer,
  Choice,
  Choices,
  Derivation,
  Format,
  JobCommand,
  Location,
  Notation,
  State,
  Witnesses,
} from './protocol';

export type Tab = 'steps' | 'graph' | 'manual' | 'witnesses';

/** All that the page shows of one problem. */
export interface ProblemModel {
  uri: string;
  file: string;
  name: string;
  state: State;
  /** What follows belongs to an earlier text of the problem. */
  outdated: boolean;
  /** The final answer, or else the best so far. */
  answer: Answer | null;
  isFinal: boolean;
  /** Why there is no final answer to the text as it stands. */
  reason: string | null;
  /** The pointed clauses that the user chose, in order. */
  picks: Choice[];
  derivation?: Derivation | null;
  choices?: Choices | null;
  witnesses?: Witnesses | null;
  /** A request for the open tab is under way. */
  loading: boolean;
  /** Why the open tab has no content. */
  failure?: string;
}

export interface Model {
  tab: Tab;
  pinned: boolean;
  notation: Notation;
  /** What a command last asked to see. The page scrolls there once for each turn. */
  sight: { turn: number; part: 'answer' | 'tab' };
  /** The problem, or a sentence that says why there is none. */
  subject: ProblemModel | string;
}

/** What the page keeps for the time after the window is loaded again. */
export interface Bookmark {
  uri: string;
  name: string;
  tab: Tab;
  pinned: boolean;
}

/** Whether the choices made by hand lead to no answer. */
export function isDeadEnd({ choices, derivation }: ProblemModel): boolean {
  return (choices?.failed ?? null) !== null || derivation?.follows === false;
}

/** From the page to the extension. */
export type Intent =
  | { kind: 'ready' }
  | { kind: 'tab'; tab: Tab }
  | { kind: 'pin'; pinned: boolean }
  | { kind: 'picks'; picks: Choice[] }
  | { kind: 'moreWitnesses' }
  | { kind: 'cancel' }
  | { kind: 'run'; command: JobCommand }
  | { kind: 'export'; format: Format }
  | { kind: 'copy'; text: string }
  | { kind: 'reveal'; source: Location }
  | { kind: 'highlight'; source: Location | null }
  | { kind: 'showErrors' };

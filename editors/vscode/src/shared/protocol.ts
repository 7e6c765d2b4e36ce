// The server's own messages, as docs/server.md gives them. Fields that the extension does not use are left out.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

export interface Target {
  textDocument: { uri: string };
  problem?: string;
  position?: Position;
}

export type State = 'working' | 'answered' | 'limit' | 'error' | 'idle' | 'empty';

export type Standing = 'refuted' | 'unsolvable' | 'undecided' | 'solved' | 'proved';

export interface Status {
  uri: string;
  problems: { name: string; range: Range; state: State; verdict: Standing | null; best: boolean }[];
}

export interface Witness {
  predicate: string;
  text: string;
  class_expression?: string;
}

export interface Solution {
  witnesses: Witness[];
  parameters: string[];
  choices: string[];
  condition: string | null;
}

export interface ListedSolution extends Solution {
  statements: string;
}

export interface Source {
  name: string;
  source: Location | null;
  count: number;
}

export interface Change {
  went: (Source & { formula: string })[];
  came: { formula: string; sources: Source[]; sourceCount: number }[];
  wentCount: number;
  cameCount: number;
  unchanged: number;
}

export interface Countermodel {
  size: number;
  functions: { name: string; arity: number; values: number[] }[];
  predicates: { name: string; arity: number; tuples: number[][] }[];
  meaning: string;
  kripke: boolean;
}

export interface Verdict {
  verdict: Standing;
  question: string | null;
  formulas: string[];
  message: string;
  source: Location | null;
  countermodel: Countermodel | null;
}

export interface Stuck {
  message: string;
  inputs: Source[];
  resolvents: string[];
}

export interface Answer {
  summary: string;
  check: 'replayed' | 'proved' | null;
  verdicts: Verdict[];
  result: string | null;
  frameConditions: string[];
  change: Change | null;
  universal: boolean;
  onlyAsks: boolean;
  solution: Solution | null;
  definitions: string[];
  warning: string | null;
  canSearchLonger: boolean;
  resolvents: string[];
  stuck: Stuck[];
  partial: { eliminated: string[]; remaining: string[]; formula: string; solution: Solution } | null;
}

export interface Clause {
  number: number;
  text: string;
  literals: string[];
  source: Location | null;
  whereabouts: string | null;
}

export interface Stage {
  set: number[];
  witnesses: Witness[];
}

export interface Step extends Stage {
  rule: string;
  explanation: string;
  predicate: string | null;
  premises: { clause: number; literal: number | null }[];
  added: number[];
  removed: number[];
  depth: number;
}

export interface Steps {
  negated: boolean;
  clauses: Clause[];
  definitions: string[];
  initial: Stage;
  steps: Step[];
  omitted: number;
}

export interface Derivation extends Steps {
  answer: Answer;
  follows: boolean;
}

export interface Pick {
  clause: number;
  literal: number;
}

export interface Choice {
  pick: Pick;
  clause: number;
  literal: number;
  oneSided: boolean;
  text: string;
}

export interface Choices {
  clauses: Clause[];
  choices: Choice[];
  context: Clause[];
  failed: number | null;
  reason: string | null;
  resolvents: string[];
  derivation: Omit<Steps, 'negated'>;
}

export interface Witnesses {
  solutions: ListedSolution[];
  definitions: string[];
  more: boolean;
}

export interface AnswerReply {
  version: number;
  problem: string;
  range: Range;
  content: string | null;
  state: State;
  answer: Answer | null;
  best: Answer | null;
  reason: string | null;
}

export type Notation = 'unicode' | 'ascii';

/** How formulas are to be written. */
export interface Style {
  notation: Notation;
  width: number;
}

export type Format = 'latex' | 'tptp';

export interface Requests {
  'wscan/answer': { params: Target & Style; reply: AnswerReply };
  'wscan/derivation': { params: Target & Style & { picks: Pick[] }; reply: Derivation };
  'wscan/choices': { params: Target & Style & { picks: Pick[] }; reply: Choices };
  'wscan/witnesses': { params: Target & Style & { count: number }; reply: Witnesses };
  'wscan/export': { params: Target & { format: Format; derivation: boolean; picks: Pick[] }; reply: { text: string } };
}

export type JobCommand = 'wscan.solve' | 'wscan.stop' | 'wscan.searchLonger';

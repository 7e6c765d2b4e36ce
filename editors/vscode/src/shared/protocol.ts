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

export interface Status {
  uri: string;
  problems: { name: string; range: Range; state: State }[];
}

export interface Witness {
  predicate: string;
  text: string;
}

export interface Solution {
  witnesses: Witness[];
  parameters: string[];
  choices: string[];
}

export interface Answer {
  summary: string;
  result: string | null;
  solution: Solution | null;
  definitions: string[];
  warning: string | null;
  canSearchLonger: boolean;
  resolvents: string[];
  partial: { eliminated: string[]; remaining: string[] } | null;
}

export interface Clause {
  number: number;
  text: string;
  literals: string[];
  source: Location | null;
}

export interface Stage {
  set: number[];
  witnesses: Witness[];
}

export interface Step extends Stage {
  rule: string;
  predicate: string | null;
  premises: { clause: number; literal: number | null }[];
  added: number[];
  removed: number[];
  depth: number;
}

export interface Derivation {
  answer: Answer;
  clauses: Clause[];
  definitions: string[];
  initial: Stage;
  steps: Step[];
  omitted: number;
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
  failed: number | null;
}

export interface Witnesses {
  solutions: Solution[];
  definitions: string[];
  more: boolean;
}

export interface AnswerReply {
  version: number;
  problem: string;
  state: State;
  answer: Answer | null;
}

export type Format = 'latex' | 'tptp';

export interface Requests {
  'wscan/answer': { params: Target; reply: AnswerReply };
  'wscan/derivation': { params: Target & { picks: Pick[] }; reply: Derivation };
  'wscan/choices': { params: Target & { picks: Pick[] }; reply: Choices };
  'wscan/witnesses': { params: Target & { count: number }; reply: Witnesses };
  'wscan/export': { params: Target & { format: Format; derivation: boolean; picks: Pick[] }; reply: { text: string } };
}

export type JobCommand = 'wscan.solve' | 'wscan.stop' | 'wscan.searchLonger';

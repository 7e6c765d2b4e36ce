// The problem that the panel is pinned to. It is known by its place, since an edit may change or repeat its name.

import type * as vscode from 'vscode';
import { asRange } from '../documents';
import type { AnswerReply, Target } from '../shared/protocol';

export class Pin {
  /** Where the problem begins, until an edit takes that text away. */
  private offset: number | undefined;
  private name = '';

  constructor(
    readonly document: vscode.TextDocument,
    reply: AnswerReply,
  ) {
    this.note(reply);
  }

  /** Takes in a reply about the problem, for the text as it stands. */
  note({ problem, range }: AnswerReply): void {
    this.name = problem;
    this.offset ??= this.document.offsetAt(asRange(range).start);
  }

  follow(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const { rangeOffset, rangeLength, text } of changes) {
      if (this.offset === undefined || this.offset < rangeOffset) continue;
      this.offset = this.offset < rangeOffset + rangeLength ? undefined : this.offset + text.length - rangeLength;
    }
  }

  get target(): Target {
    const textDocument = { uri: this.document.uri.toString() };
    if (this.offset === undefined) return { textDocument, problem: this.name };
    const { line, character } = this.document.positionAt(this.offset);
    return { textDocument, position: { line, character } };
  }

  /** A half-typed line can swallow the problem's heading, and its place is then in the problem above. */
  admits({ problem, state }: AnswerReply): boolean {
    return problem === this.name || state !== 'error';
  }
}

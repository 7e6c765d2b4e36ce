// Typing a logical symbol by its LaTeX name: `\forall` and a space gives ∀. The server has the names, and completes them.

import * as vscode from 'vscode';
import type { Server } from './server';

/** A comment, a quoted or primed name, or a backslash and a finished name, which alone is captured. */
const PIECE = /%.*|\/\*.*?(?:\*\/|$)|'(?:[^'\\]|\\.)*'?|"[^"]*"?|[\p{L}\p{N}_]+'*|\\([A-Za-z]+)(?=[^A-Za-z])/gu;
/** An edit is refused if a key came before it. */
const MOST_TRIES = 20;

async function convert(editor: vscode.TextEditor, line: number, symbols: Map<string, string>): Promise<void> {
  for (let tries = 0; tries < MOST_TRIES && line < editor.document.lineCount; tries++) {
    const edits = Array.from(editor.document.lineAt(line).text.matchAll(PIECE)).flatMap(
      ({ 0: typed, 1: name, index }) => {
        const symbol = symbols.get(name ?? '');
        return symbol === undefined
          ? []
          : [{ range: new vscode.Range(line, index, line, index + typed.length), symbol }];
      },
    );
    if (edits.length === 0) return;
    if (await editor.edit((builder) => edits.forEach(({ range, symbol }) => builder.replace(range, symbol)))) return;
  }
}

export function convertSymbols(server: Server): vscode.Disposable {
  let lastConversion = Promise.resolve();
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    if (reason !== undefined || document.languageId !== 'soqe' || editor?.document !== document) return;
    // An opening bracket comes with its closing one.
    for (const { range } of contentChanges.filter(({ text }) => /^[^A-Za-z\n]{1,2}$/.test(text))) {
      const run = (): Promise<void> => convert(editor, range.start.line, server.symbols);
      lastConversion = lastConversion.then(run, run);
    }
  });
}

// Typing a logical symbol by its LaTeX name: `\forall` completes to ∀.

import * as vscode from 'vscode';

const SYMBOLS = {
  forall: '∀',
  exists: '∃',
  neg: '¬',
  and: '∧',
  wedge: '∧',
  or: '∨',
  vee: '∨',
  to: '→',
  iff: '↔',
  simeq: '≃',
  neq: '≠',
  top: '⊤',
  bot: '⊥',
  box: '□',
  diamond: '◇',
};

function provideCompletionItems(document: vscode.TextDocument, position: vscode.Position): vscode.CompletionItem[] {
  const range = document.getWordRangeAtPosition(position, /\\[a-z]*/);
  if (!range) return [];
  return Object.entries(SYMBOLS).map(([name, symbol]) => {
    const item = new vscode.CompletionItem({ label: `\\${name}`, description: symbol });
    return Object.assign(item, { kind: vscode.CompletionItemKind.Operator, insertText: symbol, range });
  });
}

export function registerSymbols(): vscode.Disposable {
  return vscode.languages.registerCompletionItemProvider('soqe', { provideCompletionItems }, '\\');
}

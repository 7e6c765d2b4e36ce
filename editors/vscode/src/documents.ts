// Which documents are wscan's, and how the server names places in them.

import * as vscode from 'vscode';
import type { Range, Target } from './shared/protocol';

export const SELECTOR = ['soqe', 'tptp'].flatMap((language) =>
  ['file', 'untitled'].map((scheme) => ({ language, scheme })),
);

export function isOurs(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0;
}

/** The active editor, if it holds one of wscan's documents. */
export function activeEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && isOurs(editor.document) ? editor : undefined;
}

export function targetAtCursor(editor: vscode.TextEditor): Target {
  const { line, character } = editor.selection.active;
  return { textDocument: { uri: editor.document.uri.toString() }, position: { line, character } };
}

/** The server and VS Code may escape different characters in one URI. */
export function normalUri(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  const normal = normalUri(uri);
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === normal);
}

export function asRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

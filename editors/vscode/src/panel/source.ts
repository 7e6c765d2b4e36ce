// Shows where in a file a clause of the panel comes from.

import * as vscode from 'vscode';
import { asRange, normalUri } from '../documents';
import type { Location } from '../shared/protocol';

export class SourceMarker implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
  });
  private revealed: vscode.Location | undefined;
  private isRevealing = false;

  highlight(source: Location | null): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const isThere = source !== null && editor.document.uri.toString() === normalUri(source.uri);
      editor.setDecorations(this.decoration, isThere ? [asRange(source.range)] : []);
    }
  }

  async reveal(source: Location): Promise<void> {
    const uri = vscode.Uri.parse(source.uri);
    const selection = asRange(source.range);
    const editors = vscode.window.visibleTextEditors;
    const editor = editors.find(({ document }) => document.uri.toString() === uri.toString()) ?? editors[0];
    this.revealed = new vscode.Location(uri, selection);
    this.isRevealing = true;
    try {
      await vscode.window.showTextDocument(uri, { selection, viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One });
    } finally {
      this.isRevealing = false;
    }
  }

  /** Whether a link put the cursor where it is. The panel stays then: the clause may lie outside its problem. */
  placedCursor({ document, selection }: vscode.TextEditor): boolean {
    const { revealed } = this;
    return (
      this.isRevealing || (revealed?.uri.toString() === document.uri.toString() && revealed.range.isEqual(selection))
    );
  }

  dispose(): void {
    this.decoration.dispose();
  }
}

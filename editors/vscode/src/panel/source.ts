// Shows where in a file a clause of the panel comes from.

import * as vscode from 'vscode';
import { asRange, normalUri } from '../documents';
import type { Location } from '../shared/protocol';

function tabOf(uri: string): vscode.Tab | undefined {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const own = tabs.filter(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri);
  return own.find((tab) => tab.isActive) ?? own[0];
}

export class SourceMarker implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
  });
  private revealed: vscode.Location | undefined;
  private visited: string | undefined;
  private isRevealing = false;

  highlight(source: Location | null): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const isThere = source !== null && editor.document.uri.toString() === normalUri(source.uri);
      editor.setDecorations(this.decoration, isThere ? [asRange(source.range)] : []);
    }
  }

  /** Goes to a source of the problem in the file `home`, in that file's group. */
  async reveal(source: Location, home: string): Promise<void> {
    const uri = vscode.Uri.parse(source.uri);
    const selection = asRange(source.range);
    const isElsewhere = uri.toString() !== home;
    const viewColumn = (tabOf(uri.toString()) ?? tabOf(home))?.group.viewColumn ?? vscode.ViewColumn.One;
    this.revealed = new vscode.Location(uri, selection);
    this.visited = isElsewhere ? uri.toString() : undefined;
    if (isElsewhere) await this.keepOpen(home);
    await this.show(uri, { selection, viewColumn });
  }

  /** The next file to be opened would take the place of a preview tab, and the file's answers would go with it. */
  async keepOpen(uri: string): Promise<void> {
    const tab = tabOf(uri);
    if (!tab?.isPreview) return;
    await this.show(vscode.Uri.parse(uri), { viewColumn: tab.group.viewColumn, preview: false, preserveFocus: true });
  }

  /** Whether a link has led from the problem's file to this one. */
  ledTo(document: vscode.TextDocument): boolean {
    return this.visited === document.uri.toString();
  }

  private async show(uri: vscode.Uri, options: vscode.TextDocumentShowOptions): Promise<void> {
    this.isRevealing = true;
    try {
      await vscode.window.showTextDocument(uri, options);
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

// The side panel: its window, how it follows the cursor, and what its buttons do.

import * as vscode from 'vscode';
import { activeEditor, isOurs, targetAtCursor } from '../documents';
import { copyAnswer, copyText } from '../export';
import { messageOf, type Server } from '../server';
import type { Intent, Tab } from '../shared/model';
import type { Target } from '../shared/protocol';
import { pageHtml } from './page';
import { Session } from './session';
import { SourceMarker } from './source';

/** Long enough to take the events of one key press together. */
const REFRESH_DELAY_MS = 30;

export class Panel implements vscode.Disposable {
  private readonly session: Session;
  private readonly marker = new SourceMarker();
  private readonly listeners: vscode.Disposable;
  private window: vscode.WebviewPanel | undefined;
  private hasOpened = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    private readonly extension: vscode.Uri,
  ) {
    this.session = new Session(server, () => this.publish());
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor(() => this.followCursor()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor) this.followCursor();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0 || !isOurs(document)) return;
        this.session.noteEdit(document);
        this.refreshSoon();
      }),
      server.onDidChange(() => {
        this.openByItself();
        this.refreshSoon();
      }),
    );
  }

  get target(): Target | undefined {
    return this.window && this.session.target;
  }

  async show(target: Target, { focus, tab }: { focus: boolean; tab?: Tab }): Promise<void> {
    this.window ??= this.createWindow(focus);
    this.window.reveal(undefined, !focus);
    this.session.lookAt(target);
    if (tab) this.session.model.tab = tab;
    await this.session.refresh();
    if (tab) await this.session.openTab(tab);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.window?.dispose();
    this.listeners.dispose();
    this.marker.dispose();
  }

  /** Once only, so that a panel which the user closed stays closed. */
  private openByItself(): void {
    const editor = activeEditor();
    if (this.hasOpened || this.server.health !== 'running' || !editor) return;
    const hasWork = this.server.statusOf(editor.document)?.problems.some(({ state }) => state !== 'empty');
    if (hasWork && vscode.workspace.getConfiguration('wscan').get<boolean>('panel.openAutomatically')) {
      void this.show(targetAtCursor(editor), { focus: false });
    }
  }

  private createWindow(focus: boolean): vscode.WebviewPanel {
    this.hasOpened = true;
    const assets = vscode.Uri.joinPath(this.extension, 'dist', 'view');
    const window = vscode.window.createWebviewPanel(
      'wscan.panel',
      'wscan',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: !focus },
      { enableScripts: true, enableFindWidget: true, retainContextWhenHidden: true, localResourceRoots: [assets] },
    );
    window.webview.html = pageHtml(window.webview, assets);
    window.webview.onDidReceiveMessage((intent: Intent) => {
      this.perform(intent).catch((error: unknown) => this.server.log.error(messageOf(error)));
    });
    window.onDidChangeViewState(() => this.refreshSoon());
    window.onDidDispose(() => {
      this.window = undefined;
      this.session.close();
      this.marker.highlight(null);
    });
    return window;
  }

  private publish(): void {
    void this.window?.webview.postMessage(this.session.model);
  }

  private followCursor(): void {
    this.openByItself();
    const editor = activeEditor();
    if (!editor || this.session.model.pinned || this.marker.placedCursor(editor)) return;
    this.session.lookAt(targetAtCursor(editor));
    this.refreshSoon();
  }

  private refreshSoon(): void {
    if (!this.window?.visible) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void this.session.refresh();
    }, REFRESH_DELAY_MS);
  }

  private async perform(intent: Intent): Promise<void> {
    const { session, server } = this;
    const { target } = session;
    const picks = session.problem?.picks.map(({ pick }) => pick);
    switch (intent.kind) {
      case 'ready':
        return this.publish();
      case 'tab':
        return session.openTab(intent.tab);
      case 'pin':
        return session.pin(intent.pinned);
      case 'picks':
        return session.choose(intent.picks);
      case 'moreWitnesses':
        return session.findMoreWitnesses();
      case 'cancel':
        return session.stopLoading();
      case 'run':
        return target && server.run(intent.command, target);
      case 'export':
        return target && copyAnswer(server, target, intent.format, picks);
      case 'copy':
        return copyText(intent.text, 'the witness');
      case 'reveal':
        return this.marker.reveal(intent.source);
      case 'highlight':
        return this.marker.highlight(intent.source);
      case 'showErrors':
        return vscode.commands.executeCommand('workbench.actions.view.problems');
    }
  }
}

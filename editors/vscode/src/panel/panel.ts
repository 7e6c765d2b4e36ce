// The side panel: its window, how it follows the cursor, and what its buttons do.

import * as vscode from 'vscode';
import { activeEditor, isOurs, targetAtCursor } from '../documents';
import { copyAnswer, copyText } from '../export';
import { messageOf, type Server } from '../server';
import type { Bookmark, Intent, Tab } from '../shared/model';
import type { Format, Target } from '../shared/protocol';
import { pageHtml } from './page';
import { Session } from './session';
import { SourceMarker } from './source';

/** Long enough to take the events of one key press together. */
const REFRESH_DELAY_MS = 30;
const VIEW_TYPE = 'wscan.panel';

/** The panel's tab may be there from before the window was loaded, and is handed over only once it is in sight. */
function panelTab(): vscode.Tab | undefined {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.find(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(VIEW_TYPE));
}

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
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (window, bookmark: Bookmark | undefined) => this.restore(window, bookmark),
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.followCursor()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor) this.followCursor();
      }),
      vscode.workspace.onDidChangeTextDocument((event) => {
        if (event.contentChanges.length === 0 || !isOurs(event.document)) return;
        this.session.noteEdit(event);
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
    (this.window ?? this.createWindow(focus)).reveal(undefined, !focus);
    this.session.lookAt(target);
    if (tab) this.session.model.tab = tab;
    await this.session.refresh();
    await this.session.turnTo(tab);
    if (this.session.model.pinned) await this.keepFile();
  }

  /** Copies the answer that the panel has for a problem, which follows the choices made by hand. */
  copy(target: Target, format: Format): Promise<void> {
    return copyAnswer(this.server, target, format, this.session.picksFor(target));
  }

  /** The window stays, so that VS Code can bring it back. */
  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.marker.dispose();
  }

  private hasWork(document: vscode.TextDocument): boolean {
    return this.server.statusOf(document)?.problems.some(({ state }) => state !== 'empty') ?? false;
  }

  /** Once only, so that a panel which the user closed stays closed. */
  private openByItself(): void {
    const editor = activeEditor();
    if (this.hasOpened || this.server.health !== 'running' || !editor || !this.hasWork(editor.document)) return;
    if (!panelTab() && vscode.workspace.getConfiguration('wscan').get<boolean>('panel.openAutomatically')) {
      void this.show(targetAtCursor(editor), { focus: false });
    }
  }

  private createWindow(focus: boolean): vscode.WebviewPanel {
    const old = panelTab();
    const place = { viewColumn: old?.group.viewColumn ?? vscode.ViewColumn.Beside, preserveFocus: !focus };
    const options = { enableFindWidget: true, retainContextWhenHidden: true, ...this.pageOptions };
    const window = vscode.window.createWebviewPanel(VIEW_TYPE, 'wscan', place, options);
    this.adopt(window);
    if (old) void vscode.window.tabGroups.close(old, true);
    return window;
  }

  private async restore(window: vscode.WebviewPanel, bookmark: Bookmark | undefined): Promise<void> {
    if (this.window) return void window.dispose();
    // An update has moved the extension's files.
    window.webview.options = this.pageOptions;
    this.adopt(window);
    if (bookmark) {
      // A file is not read while its tab is behind another.
      const uri = vscode.Uri.parse(bookmark.uri);
      if (uri.scheme === 'file') await vscode.workspace.openTextDocument(uri).then(undefined, messageOf);
      Object.assign(this.session.model, { tab: bookmark.tab, pinned: bookmark.pinned });
      this.session.lookAt({ textDocument: { uri: bookmark.uri }, problem: bookmark.name });
    }
    this.followCursor();
    this.refreshSoon();
  }

  private get assets(): vscode.Uri {
    return vscode.Uri.joinPath(this.extension, 'dist', 'view');
  }

  private get pageOptions(): vscode.WebviewOptions {
    return { enableScripts: true, localResourceRoots: [this.assets] };
  }

  private adopt(window: vscode.WebviewPanel): void {
    this.window = window;
    this.hasOpened = true;
    window.webview.html = pageHtml(window.webview, this.assets);
    window.webview.onDidReceiveMessage((intent: Intent) => {
      this.perform(intent).catch((error: unknown) => this.server.log.error(messageOf(error)));
    });
    window.onDidChangeViewState(() => this.refreshSoon());
    window.onDidDispose(() => {
      this.window = undefined;
      this.session.close();
      this.session.forgetChoices();
      this.marker.highlight(null);
    });
  }

  private async keepFile(): Promise<void> {
    const { problem } = this.session;
    if (problem) await this.marker.keepOpen(problem.uri);
  }

  private publish(): void {
    void this.window?.webview.postMessage(this.session.model);
  }

  private followCursor(): void {
    this.openByItself();
    const editor = activeEditor();
    if (!editor || this.session.model.pinned || this.marker.placedCursor(editor)) return;
    // Reading on in an included file that asks nothing itself is still work on the problem.
    if (this.session.problem && this.marker.ledTo(editor.document) && !this.hasWork(editor.document)) return;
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
    switch (intent.kind) {
      case 'ready':
        return this.publish();
      case 'tab':
        return session.openTab(intent.tab);
      case 'pin':
        if (intent.pinned) await this.keepFile();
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
        return target && this.copy(target, intent.format);
      case 'copy':
        return copyText(intent.text, 'the witness');
      case 'reveal':
        return target && this.marker.reveal(intent.source, target.textDocument.uri);
      case 'highlight':
        return this.marker.highlight(intent.source);
      case 'showErrors':
        return vscode.commands.executeCommand('workbench.actions.view.problems');
    }
  }
}

// The status bar's item: how the server is, and how the problems of the active file stand.

import * as vscode from 'vscode';
import { isOurs } from './documents';
import type { Health, Server } from './server';
import type { Standing, State, Status } from './shared/protocol';

/** The worst first, which gives the icon. A problem counts under its verdict if that is here, and else under its state. */
const KINDS: [kind: State | Standing, icon: string, words: string][] = [
  ['refuted', 'error', 'refuted'],
  ['error', 'error', 'in error'],
  ['unsolvable', 'warning', 'without a solution'],
  ['working', 'sync~spin', 'working'],
  ['limit', 'warning', 'at a limit'],
  ['undecided', 'question', 'undecided'],
  ['idle', 'debug-pause', 'waiting'],
  ['solved', 'check', 'solved'],
  ['answered', 'check', 'answered'],
];

function kindOf({ state, verdict }: Status['problems'][number]): State | Standing {
  return verdict === null || verdict === 'proved' || (verdict === 'undecided' && state === 'limit') ? state : verdict;
}

const NOT_RUNNING: Record<Exclude<Health, 'running'>, string> = {
  starting: '$(sync~spin) wscan: starting',
  missing: '$(error) wscan: not found',
  stopped: '$(error) wscan: stopped',
};

function summary(status: Status | undefined): string {
  const present = KINDS.map(([kind, icon, words]) => {
    const count = status?.problems.filter((problem) => kindOf(problem) === kind).length ?? 0;
    return { icon, count, text: `${count} ${words}` };
  }).filter(({ count }) => count > 0);
  const [first] = present;
  return first ? `$(${first.icon}) wscan: ${present.map(({ text }) => text).join(', ')}` : 'wscan';
}

export function createStatusItem(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('wscan.status', vscode.StatusBarAlignment.Left);
  item.name = 'wscan';

  const update = (): void => {
    // No text editor is active while the panel has the focus, and the item stays then.
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
    const document = editors.map((editor) => editor.document).find(isOurs);
    if (!document) {
      item.hide();
      return;
    }
    const isDown = server.health === 'missing' || server.health === 'stopped';
    item.text = server.health === 'running' ? summary(server.statusOf(document)) : NOT_RUNNING[server.health];
    const isRefuted = server.statusOf(document)?.problems.some(({ verdict }) => verdict === 'refuted');
    item.backgroundColor = isDown || isRefuted ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
    item.tooltip = isDown ? 'Start the wscan server' : 'Show the wscan commands';
    item.command = isDown
      ? 'wscan.restartServer'
      : { title: item.tooltip, command: 'workbench.action.quickOpen', arguments: ['>wscan: '] };
    item.show();
  };

  update();
  return vscode.Disposable.from(
    item,
    server.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
}

// Puts the parts together, and gives each command its meaning.

import * as vscode from 'vscode';
import { activeEditor, targetAtCursor } from './documents';
import { Panel } from './panel/panel';
import { Server } from './server';
import type { Target } from './shared/protocol';
import { createStatusItem } from './status';
import { convertSymbols } from './symbols';

let server: Server | undefined;

/** A lens passes its target. The palette passes nothing, and a menu the file's URI. */
function isTarget(argument: unknown): argument is Target {
  return typeof argument === 'object' && argument !== null && 'textDocument' in argument;
}

async function openExample(extension: vscode.Uri): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, 'walkthrough', 'example.soqe'));
  const content = new TextDecoder().decode(bytes);
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'soqe', content }));
}

function registerProblemCommands(server: Server, panel: Panel): vscode.Disposable[] {
  const commands: Record<string, (target: Target) => unknown> = {
    'wscan.solve': (target) => server.run('wscan.solve', target),
    'wscan.stop': (target) => server.run('wscan.stop', target),
    'wscan.searchLonger': (target) => server.run('wscan.searchLonger', target),
    'wscan.showAnswer': (target) => panel.show(target, { focus: false }),
    'wscan.showDerivation': (target) => panel.show(target, { focus: true, tab: 'steps' }),
    'wscan.showWitnesses': (target) => panel.show(target, { focus: true, tab: 'witnesses' }),
    'wscan.exportLatex': (target) => panel.copy(target, 'latex'),
    'wscan.exportTptp': (target) => panel.copy(target, 'tptp'),
  };
  return Object.entries(commands).map(([name, action]) =>
    vscode.commands.registerCommand(name, (argument: unknown) => {
      const editor = activeEditor();
      const target = isTarget(argument) ? argument : editor ? targetAtCursor(editor) : panel.target;
      if (target) return action(target);
      void vscode.window.showInformationMessage('Put the cursor in a .soqe or TPTP file first.');
      return undefined;
    }),
  );
}

export function activate(context: vscode.ExtensionContext): void {
  const started = new Server(context.extensionPath);
  server = started;
  const panel = new Panel(started, context.extensionUri);
  context.subscriptions.push(
    started.log,
    panel,
    createStatusItem(started),
    convertSymbols(started),
    ...registerProblemCommands(started, panel),
    vscode.commands.registerCommand('wscan.restartServer', () => started.restart()),
    vscode.commands.registerCommand('wscan.showLog', () => {
      started.log.show();
    }),
    vscode.commands.registerCommand('wscan.openExample', () => openExample(context.extensionUri)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('wscan.server.path')) void started.restart();
      else if (event.affectsConfiguration('wscan')) void started.sendSettings();
    }),
  );
  void started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

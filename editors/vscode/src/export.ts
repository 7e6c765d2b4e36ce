// Puts an answer on the clipboard.

import * as vscode from 'vscode';
import { isSuperseded, messageOf, type Server } from './server';
import type { Format, Pick, Target } from './shared/protocol';

const NAMES: Record<Format, string> = { latex: 'LaTeX', tptp: 'TPTP' };

export async function copyText(text: string, what: string): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`$(copy) Copied ${what}`, 4000);
}

export async function copyAnswer(
  server: Server,
  target: Target,
  format: Format,
  chosen: Promise<Pick[]>,
): Promise<void> {
  try {
    const picks = await chosen;
    const params = { ...target, format, derivation: format === 'latex', picks };
    const reply = await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'wscan' }, () =>
      server.request('wscan/export', params),
    );
    if (!reply) throw new Error('There is no problem here.');
    await copyText(reply.text, `the answer${picks.length > 0 ? ' by your choices' : ''} as ${NAMES[format]}`);
  } catch (error) {
    const reason = isSuperseded(error) ? 'The problem changed meanwhile.' : messageOf(error);
    // A notification reads `[text](command:…)` as a link, and the reason may quote the file.
    void vscode.window.showWarningMessage(`Nothing was copied. ${reason.replaceAll('](', '] (')}`);
  }
}

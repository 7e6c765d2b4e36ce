// Starts, restarts and talks to the language server.

import { homedir } from 'node:os';
import * as vscode from 'vscode';
import {
  type ClientCapabilities,
  DidChangeConfigurationNotification,
  type DynamicFeature,
  ExecuteCommandRequest,
  type InitializeParams,
  LanguageClient,
  LSPErrorCodes,
  ResponseError,
  State as ClientState,
  type StaticFeature,
} from 'vscode-languageclient/node';
import { findBinary } from './binary';
import { normalUri, SELECTOR } from './documents';
import type { JobCommand, Requests, Status, Target } from './shared/protocol';

export type Health = 'starting' | 'running' | 'missing' | 'stopped';

class Client extends LanguageClient {
  /** The extension registers the server's commands itself, so that they exist while no server runs. */
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const isCommands = 'registrationType' in feature && feature.registrationType === ExecuteCommandRequest.type;
    if (!isCommands) super.registerFeature(feature);
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    const capabilities: ClientCapabilities = params.capabilities;
    capabilities.experimental = { wscanStatus: true };
  }
}

/** True of a request's failure that needs no message, because a newer request takes its place. */
export function isSuperseded(error: unknown): boolean {
  const codes: number[] = [LSPErrorCodes.ContentModified, LSPErrorCodes.RequestCancelled];
  return error instanceof ResponseError && codes.includes(error.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get('wscan');
}

export class Server {
  readonly log = vscode.window.createOutputChannel('wscan', { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the server's health or the state of a problem changes. */
  readonly onDidChange = this.changed.event;
  health: Health = 'starting';
  private readonly statuses = new Map<string, Status>();
  private client: Client | undefined;
  private lastRestart = Promise.resolve();

  constructor(private readonly extensionPath: string) {}

  /** The logical symbols by their names, as the server has them. */
  get symbols(): Map<string, string> {
    const offered = this.client?.initializeResult?.capabilities.experimental as
      { wscanSymbols?: Record<string, string> } | undefined;
    return new Map(Object.entries(offered?.wscanSymbols ?? {}));
  }

  statusOf(document: vscode.TextDocument): Status | undefined {
    return this.statuses.get(document.uri.toString());
  }

  /** Restarts take turns, so that two in quick succession leave one server. */
  restart(): Promise<void> {
    this.lastRestart = this.lastRestart.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.lastRestart;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    try {
      await client?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop in good order: ${messageOf(error)}`);
    }
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]['reply'] | null> {
    const client = await this.running();
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
  }

  async run(command: JobCommand, target: Target): Promise<void> {
    const client = await this.running();
    await client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [target] });
  }

  async sendSettings(): Promise<void> {
    await this.lastRestart;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { wscan: settings() } });
  }

  private async running(): Promise<Client> {
    await this.lastRestart;
    if (this.client?.isRunning()) return this.client;
    throw new Error('The wscan server is not running.');
  }

  private async start(): Promise<void> {
    const setting = vscode.workspace.getConfiguration('wscan').get('server.path', '').trim();
    const command = findBinary({
      setting,
      extension: this.extensionPath,
      home: homedir(),
      searchPath: process.env.PATH ?? '',
      workspace: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
    });
    if (command === undefined) {
      this.setHealth('missing');
      void explainMissing(setting);
      return;
    }
    this.log.info(`Starting ${command}`);
    this.client = this.createClient(command);
    try {
      await this.client.start();
    } catch (error) {
      this.log.error(`${command} did not start: ${messageOf(error)}`);
      this.setHealth('stopped');
    }
  }

  private createClient(command: string): Client {
    const client = new Client(
      'wscan',
      // Away from the workspace, where a relative name of a prover could find a program of the workspace's.
      { command, args: ['lsp'], options: { cwd: this.extensionPath } },
      {
        documentSelector: SELECTOR,
        outputChannel: this.log,
        initializationOptions: settings,
      },
    );
    client.onNotification('wscan/status', (status: Status) => {
      if (status.problems.length === 0) this.statuses.delete(normalUri(status.uri));
      else this.statuses.set(normalUri(status.uri), status);
      this.changed.fire();
    });
    client.onDidChangeState(({ newState }) => {
      if (newState === ClientState.Running) this.setHealth('running');
      else this.setHealth(newState === ClientState.Starting ? 'starting' : 'stopped');
    });
    return client;
  }

  private setHealth(health: Health): void {
    this.health = health;
    this.statuses.clear();
    this.changed.fire();
  }
}

async function explainMissing(setting: string): Promise<void> {
  const message =
    setting === ''
      ? 'Cannot find the wscan program. Run "cargo install --path ." in the wscan sources, or set wscan.server.path.'
      : 'Cannot find the wscan program that the setting wscan.server.path names. Correct the setting, or clear it.';
  const choice = await vscode.window.showErrorMessage(message, 'Open Setting', 'Try Again');
  if (choice === 'Open Setting') {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'wscan.server.path');
  } else if (choice === 'Try Again') {
    await vscode.commands.executeCommand('wscan.restartServer');
  }
}

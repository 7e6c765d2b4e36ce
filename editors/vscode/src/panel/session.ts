// What the panel knows: the problem that it looks at, and the server's replies about that problem.

import { posix } from 'node:path';
import * as vscode from 'vscode';
import { openDocument } from '../documents';
import { isSuperseded, messageOf, type Server } from '../server';
import type { Model, ProblemModel, Tab } from '../shared/model';
import type { AnswerReply, Choice, Notation, Style, Target } from '../shared/protocol';

const FIRST_WITNESSES = 8;
const MOST_WITNESSES = 64;
/** The columns of a panel that takes half of a small screen. */
const WIDTH = 64;
const NO_PROBLEM = 'Put the cursor in a problem of a .soqe or TPTP file.';

function style(): Style {
  return { notation: vscode.workspace.getConfiguration('wscan').get<Notation>('notation', 'unicode'), width: WIDTH };
}

export class Session {
  readonly model: Model = { tab: 'steps', pinned: false, notation: 'unicode', subject: NO_PROBLEM };
  private wanted: Target | undefined;
  /** The reply that the model was built from. An equal one changes nothing, so moving the cursor starts no work. */
  private basis: string | undefined;
  private witnessCount = FIRST_WITNESSES;
  private lastRefresh = 0;
  private work: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly server: Server,
    private readonly publish: () => void,
  ) {}

  get problem(): ProblemModel | undefined {
    return typeof this.model.subject === 'string' ? undefined : this.model.subject;
  }

  /** The problem on show, by name. */
  get target(): Target | undefined {
    const { problem } = this;
    return problem && { textDocument: { uri: problem.uri }, problem: problem.name };
  }

  lookAt(target: Target): void {
    this.wanted = target;
  }

  async refresh(): Promise<void> {
    const turn = ++this.lastRefresh;
    const { wanted } = this;
    const reply = wanted && (await this.server.request('wscan/answer', { ...wanted, ...style() }).catch(messageOf));
    if (turn !== this.lastRefresh) return;
    const document = wanted && openDocument(wanted.textDocument.uri);
    if (!document || !reply || typeof reply === 'string') {
      this.showNothing(typeof reply === 'string' ? reply : NO_PROBLEM);
    } else if (reply.version === document.version) {
      // For any other version, the edit that made the difference brings a refresh of its own.
      await this.accept(document, reply);
    }
  }

  noteEdit(document: vscode.TextDocument): void {
    const { problem } = this;
    if (problem?.uri !== document.uri.toString()) return;
    this.cancel();
    this.basis = undefined;
    problem.outdated = true;
    this.publish();
  }

  async openTab(tab: Tab): Promise<void> {
    this.model.tab = tab;
    await this.load();
  }

  pin(pinned: boolean): void {
    this.model.pinned = pinned;
    this.wanted = this.target ?? this.wanted;
    this.publish();
  }

  async choose(picks: Choice[]): Promise<void> {
    const { problem } = this;
    if (!problem || problem.outdated) return;
    problem.picks = picks;
    delete problem.choices;
    delete problem.derivation;
    await this.load();
  }

  async findMoreWitnesses(): Promise<void> {
    this.witnessCount = Math.min(2 * this.witnessCount, MOST_WITNESSES);
    await this.load({ again: true });
  }

  stopLoading(): void {
    this.cancel();
    if (this.problem) this.problem.failure = 'Stopped.';
    this.publish();
  }

  close(): void {
    this.lastRefresh++;
    this.showNothing(NO_PROBLEM);
  }

  private cancel(): void {
    this.work?.cancel();
    this.work = undefined;
    if (this.problem) this.problem.loading = false;
  }

  private showNothing(reason: string): void {
    this.cancel();
    this.basis = undefined;
    this.model.pinned = false;
    this.model.subject = reason;
    this.publish();
  }

  private async accept(
    document: vscode.TextDocument,
    { version, problem: name, state, answer, best, reason }: AnswerReply,
  ): Promise<void> {
    const uri = document.uri.toString();
    const basis = JSON.stringify([uri, name, version, state, answer, best]);
    if (basis === this.basis) return;
    this.basis = basis;
    this.cancel();
    const old = this.problem;
    this.model.notation = style().notation;
    if (!answer && !best && state !== 'empty' && old?.uri === uri && old.name === name && old.answer) {
      // The old answer stays in sight, dimmed, so that the page stands still while a line is half typed.
      this.model.subject = { ...old, state, reason, outdated: true };
    } else {
      const file = posix.basename(document.uri.path);
      const fresh = { outdated: false, picks: [], loading: false };
      this.model.subject = {
        uri,
        file,
        name,
        state,
        reason,
        answer: answer ?? best,
        isFinal: answer !== null,
        ...fresh,
      };
      this.witnessCount = FIRST_WITNESSES;
    }
    await this.load();
  }

  /** Asks for what the open tab lacks. */
  private async load({ again = false } = {}): Promise<void> {
    this.cancel();
    const { problem, target } = this;
    if (!problem?.isFinal || problem.outdated || !target) {
      this.publish();
      return;
    }
    const work = (this.work = new vscode.CancellationTokenSource());
    delete problem.failure;
    problem.loading = true;
    this.publish();
    try {
      await this.fetch(problem, target, work.token, again);
    } catch (error) {
      if (!work.token.isCancellationRequested) {
        problem.failure = isSuperseded(error) ? 'The work was interrupted.' : messageOf(error);
      }
    }
    if (work.token.isCancellationRequested) return;
    problem.loading = false;
    this.publish();
  }

  private async fetch(
    problem: ProblemModel,
    target: Target,
    token: vscode.CancellationToken,
    again: boolean,
  ): Promise<void> {
    const { tab } = this.model;
    const picks = problem.picks.map(({ pick }) => pick);
    // A server may still reply to a cancelled request, which was for other picks or another text.
    const keep = (replies: Partial<ProblemModel>): void => {
      if (token.isCancellationRequested) throw new vscode.CancellationError();
      Object.assign(problem, replies);
      this.publish();
    };
    if (tab === 'witnesses' && problem.answer?.solution && (again || !problem.witnesses)) {
      const count = this.witnessCount;
      const found = await this.server.request('wscan/witnesses', { ...target, ...style(), count }, token);
      keep({ witnesses: found && { ...found, more: found.more && count < MOST_WITNESSES } });
    }
    if (tab === 'manual' && !problem.choices) {
      keep({ choices: await this.server.request('wscan/choices', { ...target, ...style(), picks }, token) });
    }
    const showsSteps = (tab === 'steps' || tab === 'graph') && problem.answer?.check !== null;
    const hasSoundPicks = picks.length > 0 && (problem.choices?.failed ?? null) === null;
    if (!problem.derivation && (picks.length > 0 ? hasSoundPicks : showsSteps)) {
      keep({ derivation: await this.server.request('wscan/derivation', { ...target, ...style(), picks }, token) });
    }
  }
}

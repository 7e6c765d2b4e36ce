// What the panel knows: the problem that it looks at, and the server's replies about that problem.

import { posix } from 'node:path';
import * as vscode from 'vscode';
import { normalUri, openDocument } from '../documents';
import { isSuperseded, messageOf, type Server } from '../server';
import { isDeadEnd, type Model, type ProblemModel, type Tab } from '../shared/model';
import type { AnswerReply, Choice, Notation, Pick, Style, Target } from '../shared/protocol';
import { Pin } from './pin';

const FIRST_WITNESSES = 8;
const MOST_WITNESSES = 64;
/** The columns of a panel that shares a small screen with the text and the Explorer. */
const WIDTH = 52;
const NO_PROBLEM = 'Put the cursor in a problem of a .soqe or TPTP file.';
const PIN_LOST = 'The pinned problem is not in the text as it stands.';

/** What is the same for as long as choices by hand mean the same. */
function identity(uri: string, { problem, content }: AnswerReply): string {
  return JSON.stringify([normalUri(uri), problem, content]);
}

function style(): Style {
  return { notation: vscode.workspace.getConfiguration('wscan').get<Notation>('notation', 'unicode'), width: WIDTH };
}

export class Session {
  readonly model: Model = {
    tab: 'steps',
    pinned: false,
    notation: 'unicode',
    sight: { turn: 0, part: 'answer' },
    subject: NO_PROBLEM,
  };
  private wanted: Target | undefined;
  /** It comes with the first reply after the panel was pinned. */
  private pinned: Pin | undefined;
  /** The choices made by hand, by the identity of their problem. They outlast a visit to another. */
  private readonly choices = new Map<string, { picks: Choice[]; isDeadEnd: boolean }>();
  private identity = '';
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

  /** A pin moves there too. */
  lookAt(target: Target): void {
    this.wanted = target;
    this.pinned = undefined;
    this.lastRefresh++;
  }

  async refresh(): Promise<void> {
    const turn = ++this.lastRefresh;
    const wanted = this.pinned?.target ?? this.wanted;
    const reply = wanted && (await this.server.request('wscan/answer', { ...wanted, ...style() }).catch(messageOf));
    if (turn !== this.lastRefresh) return;
    const document = wanted && openDocument(wanted.textDocument.uri);
    if (!document) {
      this.close();
    } else if (typeof reply === 'string') {
      this.showNothing(reply);
    } else if (reply && reply.version !== document.version) {
      // The edit that made the difference brings a refresh of its own.
    } else if (reply && (this.pinned?.admits(reply) ?? true)) {
      if (this.model.pinned) (this.pinned ??= new Pin(document, reply)).note(reply);
      await this.accept(document, reply);
    } else if (this.model.pinned && this.problem) {
      this.outdate({ state: reply?.state ?? 'empty', reason: PIN_LOST });
    } else {
      this.showNothing(NO_PROBLEM);
    }
  }

  noteEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (this.pinned?.document === document) this.pinned.follow(contentChanges);
    if (this.problem?.uri === document.uri.toString()) this.outdate({});
  }

  /** The choices by hand that the answer to this problem follows. */
  async picksFor(target: Target): Promise<Pick[]> {
    if (this.choices.size === 0) return [];
    const reply = await this.server.request('wscan/answer', { ...target, ...style() });
    const made = reply && this.choices.get(identity(target.textDocument.uri, reply));
    return made && !made.isDeadEnd ? made.picks.map(({ pick }) => pick) : [];
  }

  /** Shows a tab, or else the answer, and scrolls to it. */
  async turnTo(tab: Tab | undefined): Promise<void> {
    this.model.sight = { turn: this.model.sight.turn + 1, part: tab ? 'tab' : 'answer' };
    if (tab) await this.openTab(tab);
    else this.publish();
  }

  async openTab(tab: Tab): Promise<void> {
    this.model.tab = tab;
    await this.load();
  }

  async pin(pinned: boolean): Promise<void> {
    this.model.pinned = pinned;
    const target = this.target ?? this.wanted;
    if (target) this.lookAt(target);
    this.publish();
    await this.refresh();
  }

  async choose(picks: Choice[]): Promise<void> {
    const { problem } = this;
    if (!problem || problem.outdated) return;
    problem.picks = picks;
    this.choices.set(this.identity, { picks, isDeadEnd: false });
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
    this.model.pinned = false;
    this.pinned = undefined;
    this.showNothing(NO_PROBLEM);
  }

  /** Choices that no panel shows must not change what is copied. */
  forgetChoices(): void {
    this.choices.clear();
  }

  private outdate(news: Partial<ProblemModel>): void {
    this.cancel();
    this.basis = undefined;
    if (this.problem) Object.assign(this.problem, news, { outdated: true });
    this.publish();
  }

  private cancel(): void {
    this.work?.cancel();
    this.work = undefined;
    if (this.problem) this.problem.loading = false;
  }

  private showNothing(reason: string): void {
    this.cancel();
    this.basis = undefined;
    this.model.subject = reason;
    this.publish();
  }

  private async accept(document: vscode.TextDocument, reply: AnswerReply): Promise<void> {
    const { version, problem: name, content, state, answer, best, reason } = reply;
    const uri = document.uri.toString();
    const basis = JSON.stringify([uri, name, version, content, state, answer, best]);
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
      this.identity = identity(uri, reply);
      const fresh = { outdated: false, picks: this.choices.get(this.identity)?.picks ?? [], loading: false };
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
      if (picks.length > 0) this.choices.set(this.identity, { picks: problem.picks, isDeadEnd: isDeadEnd(problem) });
      this.publish();
    };
    if (tab === 'witnesses' && problem.answer?.solution && (again || !problem.witnesses)) {
      const count = this.witnessCount;
      const found = await this.server.request('wscan/witnesses', { ...target, ...style(), count }, token);
      keep({ witnesses: found && { ...found, more: found.more && count < MOST_WITNESSES } });
    }
    if ((tab === 'manual' || picks.length > 0) && !problem.choices) {
      keep({ choices: await this.server.request('wscan/choices', { ...target, ...style(), picks }, token) });
    }
    const showsSteps = (tab === 'steps' || tab === 'graph') && problem.answer?.check !== null;
    if (!problem.derivation && (picks.length > 0 ? !isDeadEnd(problem) : showsSteps)) {
      keep({ derivation: await this.server.request('wscan/derivation', { ...target, ...style(), picks }, token) });
    }
  }
}

// What is known about one query, and the requests that find out more. One request runs at a time: the newest.
import * as path from "node:path";
import * as vscode from "vscode";
import { ResponseError } from "vscode-languageclient";
import { messageOf } from "../errors";
import type {
  Curve,
  Explanation,
  Location,
  QueryOutline,
  Question,
  Range,
  Rendering,
  Solution,
  Subject,
  TextEdit,
  WholeRow,
} from "../protocol";
import type { Server } from "../server";
import { Deletions } from "./deletions";
import type { PanelState } from "./messages";
import { SourceWatch } from "./source_watch";

/** About one for each two pixels of a wide panel. */
const maxPoints = 400;

const defaultSeconds = 10;

type Execute = <Result>(command: string, fields?: object) => Promise<Result>;

export class Results {
  readonly state: PanelState;
  deletions = new Deletions([]);
  /** The text that the results are about. */
  private text?: string;
  /** The question of the query's comments, to notice when they change. */
  private written?: string;
  private readonly sources = new SourceWatch((changed) => this.update({ changed }));
  private wasStopped = false;
  private job?: vscode.CancellationTokenSource;

  constructor(
    readonly subject: Subject,
    private readonly server: Server,
    private readonly onChange: () => void,
  ) {
    const file = path.posix.basename(vscode.Uri.parse(subject.uri).path);
    this.state = { query: subject.query, file, question: {}, names: { relations: [], queries: [] }, cancelled: false };
  }

  /** Leaves a running solve alone, since the server explains at once. */
  async explain(): Promise<void> {
    try {
      if (!this.job && !this.state.solution && !this.state.curve) await this.followText();
      const explanation = await this.server.execute<Explanation>("delprop.explain", {
        ...this.subject,
        ...shapeOf(this.state.question),
      });
      this.update({ explanation, failure: undefined });
    } catch (error) {
      this.update({ explanation: undefined, failure: describeFailure(error) });
    }
  }

  /** The curve stays if only the goal changes, since it can take the whole time limit to find again. */
  async solve(changes: Question, extra: object = {}): Promise<void> {
    const solved = await this.run("Solving", changes, async (execute) => {
      const { deletions, ...head } = await execute<Solution>("delprop.solve", { ...this.state.question, ...extra });
      this.deletions = new Deletions(deletions);
      this.state.solution = { ...head, losing: this.deletions.losing(), deletionCount: deletions.length };
      if (this.state.curve?.answers !== head.answers) this.state.curve = undefined;
    });
    if (solved && !this.state.curve && !this.wasStopped) await this.plot();
  }

  solveFor(k: string): Promise<void> {
    return this.solve({ k });
  }

  /** Goes on from the solution and the bound, for twice as long each time. */
  searchLonger(): Promise<void> {
    const setting = vscode.workspace.getConfiguration("delprop").get<number>("timeLimit", 0);
    const timeLimit = 2 * (this.state.question.timeLimit ?? (setting || defaultSeconds));
    return this.solve({ timeLimit }, { resume: true });
  }

  async protect(index: number): Promise<void> {
    const deletion = this.deletions.all[index];
    if (!deletion) return;
    const values = deletion.values.map((value, at) => JSON.stringify(deletion.nulls?.includes(at) ? null : value));
    const row = `${deletion.relation}(${values.join(", ")})`;
    await this.solve({ protectRow: [...(this.state.question.protectRow ?? []), row] });
  }

  async plot(): Promise<void> {
    await this.run("Finding the curve", {}, async (execute) => {
      const { timeLimit } = this.state.question;
      const curve = await execute<Curve>("delprop.curve", { ...shapeOf(this.state.question), timeLimit, maxPoints });
      this.state.curve = curve;
      if (this.state.solution?.answers !== curve.answers) this.state.solution = undefined;
    });
  }

  async refresh(): Promise<void> {
    const { solution, curve } = this.state;
    await (solution ? this.solve({}) : curve ? this.plot() : this.explain());
  }

  /** Writes the question into the file. If it is the one that was solved, the results stay current. */
  async write(changes: Question): Promise<void> {
    const question = merged(this.state.question, changes);
    const { edits } = await this.server.execute<{ edits: TextEdit[] }>("delprop.writeQuestion", {
      ...this.subject,
      ...question,
    });
    const document = await this.document();
    const isCurrent = document.getText() === this.text && same(question, this.state.question);
    const edit = new vscode.WorkspaceEdit();
    for (const { range, newText } of edits) edit.replace(document.uri, editorRange(range), newText);
    await vscode.workspace.applyEdit(edit);
    // Facts in the query file have moved to other lines.
    if (!isCurrent || this.deletions.all.some(({ uri }) => uri === this.subject.uri)) return;
    this.text = document.getText();
    this.noteEdit(document);
  }

  render(result: "solve" | "curve", format: string, token: vscode.CancellationToken): Promise<Rendering> {
    const { resultId } = (result === "solve" ? this.state.solution : this.state.curve) ?? {};
    const argument = { ...this.subject, resultId, format };
    return this.server.execute(`delprop.${result}`, argument, { token, onProgress: () => undefined });
  }

  wholeRow(index: number): Promise<WholeRow> {
    return this.server.execute("delprop.row", { ...this.subject, resultId: this.state.solution?.resultId, index });
  }

  async stop(): Promise<void> {
    if (!this.job) return;
    this.wasStopped = true;
    await this.server.execute("delprop.stop", { ...this.subject });
  }

  dispose(): void {
    this.cancel();
    this.sources.clear();
  }

  cancel(): void {
    if (!this.job) return;
    this.job.cancel();
    this.job = undefined;
    this.update({ activity: undefined, cancelled: true });
  }

  noteEdit(document: vscode.TextDocument): void {
    if (this.text === undefined || document.uri.toString() !== this.subject.uri) return;
    const changed = document.getText() === this.text ? this.sources.changedName : this.state.file;
    if (changed !== this.state.changed) this.update({ changed });
  }

  /** Whether the work ran to its end. */
  private async run(title: string, changes: Question, work: (execute: Execute) => Promise<void>): Promise<boolean> {
    this.job?.cancel();
    const job = (this.job = new vscode.CancellationTokenSource());
    this.wasStopped = false;
    const report = (news: Partial<PanelState>): void => {
      if (this.job === job) this.update(news);
    };
    const execute: Execute = async <Result>(command: string, fields?: object) => {
      const onProgress = (message?: string, percentage?: number): void =>
        report({ activity: { title, message, percentage } });
      const argument = { ...this.subject, method: chosenMethod(), ...fields };
      const result = await this.server.execute<Result>(command, argument, { token: job.token, onProgress });
      if (job.token.isCancellationRequested) throw new vscode.CancellationError();
      return result;
    };
    try {
      report({ activity: { title }, failure: undefined, cancelled: false });
      const isNew = await this.followText();
      const question = merged(this.state.question, changes);
      const isReshaped = !same(shapeOf(question), shapeOf(this.state.question));
      this.update({ question, ...(isReshaped ? { solution: undefined, curve: undefined } : {}) });
      if (isNew || isReshaped || !this.state.explanation) await this.explain();
      const started = Date.now();
      await work(execute);
      this.sources.add(
        [this.state.solution, this.state.curve].flatMap((held) => held?.sourceUris ?? []),
        started,
      );
      return true;
    } catch (error) {
      report({ failure: describeFailure(error) });
      return false;
    } finally {
      report({ activity: undefined });
      if (this.job === job) this.job = undefined;
    }
  }

  /** Drops the results of an older text or older data, and says whether there were such. */
  private async followText(): Promise<boolean> {
    const text = (await this.document()).getText();
    if (text === this.text && !this.state.changed) return false;
    const queries = await this.server.execute<QueryOutline[]>("delprop.queries", { uri: this.subject.uri });
    const { question = {}, relations = [] } = queries.find(({ name }) => name === this.subject.query) ?? {};
    // Comments that were edited take the place of the panel's choices.
    const { k, budget } = this.state.question;
    if (this.written !== JSON.stringify(question)) this.state.question = merged({ k, budget }, question);
    this.written = JSON.stringify(question);
    this.text = text;
    this.sources.clear();
    const names = { relations, queries: queries.map(({ name }) => name) };
    this.update({ solution: undefined, curve: undefined, changed: undefined, names });
    return true;
  }

  private document(): Thenable<vscode.TextDocument> {
    return vscode.workspace.openTextDocument(vscode.Uri.parse(this.subject.uri));
  }

  private update(changes: Partial<PanelState>): void {
    Object.assign(this.state, changes);
    this.onChange();
  }
}

export function refuseIfOutdated({ state: { changed } }: Results): void {
  if (changed) throw new Error(`${changed} has changed since this result was found. Update the result first.`);
}

export function editorRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** A k takes the place of a budget, and a budget that of a k. A time limit of 0 is the default. */
function merged(question: Question, changes: Question): Question {
  const goal = (changes.k ?? changes.budget) ? { k: undefined, budget: undefined } : {};
  const { timeLimit, ...rest } = { ...question, ...goal, ...changes };
  return timeLimit ? { ...rest, timeLimit } : rest;
}

/** Without the goal and the time. */
function shapeOf(question: Question): Question {
  return { ...question, k: undefined, budget: undefined, timeLimit: undefined };
}

/** An empty list asks the same as none. */
function same(a: Question, b: Question): boolean {
  const plain = (question: Question): string =>
    JSON.stringify(
      Object.entries<string | number | string[] | undefined>({ lose: "all", ...question })
        .filter(([, value]) => String(value ?? ""))
        .sort(),
    );
  return plain(a) === plain(b);
}

function chosenMethod(): string {
  return vscode.workspace.getConfiguration("delprop").get("method", "auto");
}

function describeFailure(error: unknown): PanelState["failure"] {
  const data = error instanceof ResponseError ? (error.data as { location?: Location } | undefined) : undefined;
  return { message: messageOf(error), location: data?.location };
}

// What is known about one query, and the requests that find out more. One request runs at a time: the newest.
import * as path from "node:path";
import * as vscode from "vscode";
import { ResponseError } from "vscode-languageclient";
import { messageOf } from "../errors";
import type { Curve, Explanation, Location, Rendering, Solution, Subject } from "../protocol";
import type { Server } from "../server";
import { Deletions } from "./deletions";
import type { PanelState } from "./messages";

/** About one for each two pixels of a wide panel. */
const maxPoints = 400;

let solutionCount = 0;

type Execute = <Result>(command: string, fields?: object) => Promise<Result>;

export class Results {
  readonly state: PanelState;
  deletions = new Deletions([]);
  /** The text that the results are about. */
  private text?: string;
  /** The arguments that gave each result; an export repeats them. */
  private readonly asked: { solve?: object; curve?: object } = {};
  private job?: vscode.CancellationTokenSource;

  constructor(
    readonly subject: Subject,
    private readonly server: Server,
    private readonly onChange: () => void,
  ) {
    const file = path.posix.basename(vscode.Uri.parse(subject.uri).path);
    this.state = { query: subject.query, file, cancelled: false, stale: false };
  }

  /** Leaves a running solve alone, since the server explains at once. */
  async explain(): Promise<void> {
    try {
      if (!this.job && !this.state.solution && !this.state.curve) await this.followText();
      const explanation = await this.server.execute<Explanation>("delprop.explain", this.subject);
      this.update({ explanation, failure: undefined });
    } catch (error) {
      this.update({ explanation: undefined, failure: describeFailure(error) });
    }
  }

  /** A solve from the panel keeps the curve, which can take the whole time limit to find again. */
  async solve(k: string, keepCurve = false): Promise<void> {
    const solved = await this.run("Solving", async (execute) => {
      const fields = { k, method: chosenMethod() };
      const { deletions, ...head } = await execute<Solution>("delprop.solve", fields);
      this.asked.solve = fields;
      this.deletions = new Deletions(deletions);
      this.state.solution = { ...head, id: ++solutionCount, goal: k, deletionCount: deletions.length };
      if (this.state.curve?.answers !== head.answers) this.state.curve = undefined;
    });
    if (solved && !(keepCurve && this.state.curve)) await this.plot();
  }

  async plot(): Promise<void> {
    await this.run("Finding the curve", async (execute) => {
      const fields = { method: chosenMethod() };
      const curve = await execute<Curve>("delprop.curve", { ...fields, maxPoints });
      this.asked.curve = fields;
      this.state.curve = curve;
      if (this.state.solution?.answers !== curve.answers) this.state.solution = undefined;
    });
  }

  async refresh(): Promise<void> {
    const { solution, curve } = this.state;
    await (solution ? this.solve(solution.goal) : curve ? this.plot() : this.explain());
  }

  async render(result: "solve" | "curve", format: string, token: vscode.CancellationToken): Promise<Rendering> {
    const argument = { ...this.subject, ...this.asked[result], format };
    return this.server.execute(`delprop.${result}`, argument, { token, onProgress: () => undefined });
  }

  cancel(): void {
    if (!this.job) return;
    this.job.cancel();
    this.job = undefined;
    this.update({ activity: undefined, cancelled: true });
  }

  noteEdit(document: vscode.TextDocument): void {
    if (this.text === undefined || document.uri.toString() !== this.subject.uri) return;
    const stale = document.getText() !== this.text;
    if (stale !== this.state.stale) this.update({ stale });
  }

  /** Whether the work ran to its end. */
  private async run(title: string, work: (execute: Execute) => Promise<void>): Promise<boolean> {
    this.job?.cancel();
    const job = (this.job = new vscode.CancellationTokenSource());
    const report = (changes: Partial<PanelState>): void => {
      if (this.job === job) this.update(changes);
    };
    const execute: Execute = async <Result>(command: string, fields?: object) => {
      const onProgress = (message?: string, percentage?: number): void =>
        report({ activity: { title, message, percentage } });
      const argument = { ...this.subject, ...fields };
      const result = await this.server.execute<Result>(command, argument, { token: job.token, onProgress });
      if (job.token.isCancellationRequested) throw new vscode.CancellationError();
      return result;
    };
    try {
      report({ activity: { title }, failure: undefined, cancelled: false });
      if ((await this.followText()) || !this.state.explanation) await this.explain();
      await work(execute);
      return true;
    } catch (error) {
      report({ failure: describeFailure(error) });
      return false;
    } finally {
      report({ activity: undefined });
      if (this.job === job) this.job = undefined;
    }
  }

  /** Drops the results of an older text, and says whether there was one. */
  private async followText(): Promise<boolean> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(this.subject.uri));
    if (document.getText() === this.text) return false;
    this.text = document.getText();
    this.update({ solution: undefined, curve: undefined, stale: false });
    return true;
  }

  private update(changes: Partial<PanelState>): void {
    Object.assign(this.state, changes);
    this.onChange();
  }
}

function chosenMethod(): string {
  return vscode.workspace.getConfiguration("delprop").get("method", "auto");
}

function describeFailure(error: unknown): PanelState["failure"] {
  const data = error instanceof ResponseError ? (error.data as { location?: Location } | undefined) : undefined;
  return { message: messageOf(error), location: data?.location };
}

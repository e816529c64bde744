// Starts and stops `delprop serve`, and sends it commands.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  TransportKind,
  WorkDoneProgress,
} from "vscode-languageclient/node";
import { findBinary, offerToLocateBinary } from "./binary";
import { messageOf } from "./errors";

export type ServerState = "starting" | "running" | "stopped" | "missing";

export interface Watcher {
  token: vscode.CancellationToken;
  onProgress: (message: string | undefined, percentage: number | undefined) => void;
}

export const language = "datalog";

/** The language client registers the server's own commands, so ours have other names. */
export const lensCommands = {
  solve: "delprop.solveQuery",
  explain: "delprop.explainQuery",
  curve: "delprop.plotCurve",
};

function settings(): object | undefined {
  return vscode.workspace.getConfiguration().get("delprop");
}

export class Server {
  readonly log = vscode.window.createOutputChannel("delprop");
  private readonly stateChanged = new vscode.EventEmitter<ServerState>();
  readonly onDidChangeState = this.stateChanged.event;
  private client?: LanguageClient;
  /** Starts and stops take turns, so that two restarts never leave two servers. */
  private settled = Promise.resolve();

  restart(): Promise<void> {
    this.settled = this.stop().then(() => this.start());
    return this.settled;
  }

  stop(): Promise<void> {
    this.settled = this.settled.then(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose().catch((error: unknown) => this.log.appendLine(messageOf(error)));
    });
    return this.settled;
  }

  async sendSettings(): Promise<void> {
    await this.settled;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { delprop: settings() } });
  }

  async execute<Result>(command: string, argument: { uri: string }, watcher?: Watcher): Promise<Result> {
    await this.settled;
    const client = this.client;
    if (!client?.isRunning()) {
      throw new Error('The delprop server is not running. Run "delprop: Restart Server".');
    }
    // The server works on open documents, and this one's editor may have been closed.
    await vscode.workspace.openTextDocument(vscode.Uri.parse(argument.uri));
    const request = { command, arguments: [argument] };
    if (!watcher) return (await client.sendRequest(ExecuteCommandRequest.type, request)) as Result;

    const workDoneToken = randomUUID();
    const progress = client.onProgress(WorkDoneProgress.type, workDoneToken, (step) => {
      if (step.kind !== "end") watcher.onProgress(step.message, step.percentage);
    });
    try {
      const watched = { ...request, workDoneToken };
      return (await client.sendRequest(ExecuteCommandRequest.type, watched, watcher.token)) as Result;
    } finally {
      progress.dispose();
    }
  }

  private async start(): Promise<void> {
    this.stateChanged.fire("starting");
    let binary: string;
    try {
      binary = await findBinary();
    } catch (error) {
      this.stateChanged.fire("missing");
      void offerToLocateBinary(messageOf(error));
      return;
    }
    this.log.appendLine(`Starting ${binary}`);
    this.client = this.createClient(binary);
    await this.client.start().catch((error: unknown) => {
      this.log.appendLine(messageOf(error));
      this.stateChanged.fire("stopped");
    });
  }

  private createClient(binary: string): LanguageClient {
    const client = new LanguageClient(
      "delprop",
      "delprop",
      { command: binary, args: ["serve"], transport: TransportKind.stdio },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language })),
        initializationOptions: () => ({
          ...settings(),
          clientCommands: lensCommands,
        }),
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    const states = { [State.Starting]: "starting", [State.Running]: "running", [State.Stopped]: "stopped" } as const;
    client.onDidChangeState(({ newState }) => {
      if (client === this.client) this.stateChanged.fire(states[newState]);
    });
    return client;
  }
}

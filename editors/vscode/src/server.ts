// Starts and stops `delprop serve`, and sends it commands.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  DocumentFormattingRequest,
  ErrorCodes,
  ExecuteCommandRequest,
  LanguageClient,
  ResponseError,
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

const languages = ["datalog", "sql"];

export function isQueryFile(document: vscode.TextDocument | undefined): document is vscode.TextDocument {
  return languages.includes(document?.languageId ?? "");
}

/** The language client registers the server's own commands, so ours have other names. */
export const lensCommands = {
  solve: "delprop.solveQuery",
  explain: "delprop.explainQuery",
  curve: "delprop.plotCurve",
};

function settings(): object {
  return { ...vscode.workspace.getConfiguration().get<object>("delprop"), trusted: vscode.workspace.isTrusted };
}

export class Server {
  readonly log = vscode.window.createOutputChannel("delprop");
  private readonly stateChanged = new vscode.EventEmitter<ServerState>();
  readonly onDidChangeState = this.stateChanged.event;
  private client?: LanguageClient;
  private binary?: string;
  /** Starts and stops take turns, so that two restarts never leave two servers. */
  private settled = Promise.resolve();

  constructor(private readonly extension: vscode.Uri) {}

  restart(): Promise<void> {
    this.settled = this.stop().then(() => this.start());
    return this.settled;
  }

  stop(): Promise<void> {
    this.settled = this.settled.then(() => this.dropClient());
    return this.settled;
  }

  /** Restarts only if the settings now lead to another binary, since that ends the work under way. */
  followBinary(): Promise<void> {
    this.settled = this.settled.then(async () => {
      if (this.client && this.binary === (await findBinary(this.extension).catch(() => undefined))) return;
      await this.dropClient();
      await this.start();
    });
    return this.settled;
  }

  async sendSettings(): Promise<void> {
    await this.settled;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { delprop: settings() } });
  }

  async execute<Result>(
    command: string,
    argument: { uri: string } & Record<string, unknown>,
    watcher?: Watcher,
  ): Promise<Result> {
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
    } catch (error) {
      const lost = error instanceof ResponseError && error.code === ErrorCodes.PendingResponseRejected;
      if (!lost && client === this.client) throw error;
      throw new Error("The delprop server stopped before it had the result. Try again.", { cause: error });
    } finally {
      progress.dispose();
    }
  }

  private async dropClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.appendLine(messageOf(error)));
  }

  private async start(): Promise<void> {
    this.stateChanged.fire("starting");
    try {
      this.binary = await findBinary(this.extension);
    } catch (error) {
      this.stateChanged.fire("missing");
      void offerToLocateBinary(messageOf(error));
      return;
    }
    this.log.appendLine(`Starting ${this.binary}`);
    this.client = this.createClient(this.binary);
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
        documentSelector: ["file", "untitled"].flatMap((scheme) => languages.map((language) => ({ scheme, language }))),
        initializationOptions: () => ({
          ...settings(),
          clientCommands: lensCommands,
        }),
        // The workspace's own settings must not decide whether it is trusted.
        middleware: { workspace: { configuration: ({ items }) => items.map(settings) } },
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    const states = { [State.Starting]: "starting", [State.Running]: "running", [State.Stopped]: "stopped" } as const;
    client.onDidChangeState(({ newState }) => {
      if (client === this.client) this.stateChanged.fire(states[newState]);
    });
    // Or VS Code would count delprop among the formatters of SQL, and ask the user to choose.
    const formatting = client.getFeature(DocumentFormattingRequest.method);
    const register = formatting.register.bind(formatting);
    formatting.register = ({ id }) =>
      register({ id, registerOptions: { documentSelector: [{ language: "datalog" }] } });
    return client;
  }
}

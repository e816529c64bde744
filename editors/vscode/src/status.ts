// The status bar item: how the server is, what it is doing, and how many queries of this file are hard.
import * as vscode from "vscode";
import { isQueryFile, lensCommands, type ServerState } from "./server";

const troubles = {
  missing: { text: "$(error) delprop: not found", tooltip: "The delprop binary was not found" },
  stopped: { text: "$(error) delprop: stopped", tooltip: "The delprop server has stopped" },
};

export class Status {
  private readonly item = vscode.window.createStatusBarItem("delprop.status", vscode.StatusBarAlignment.Left);
  private readonly disposable = vscode.Disposable.from(
    this.item,
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
    vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
    vscode.languages.onDidChangeDiagnostics(() => this.draw()),
  );
  private server: ServerState = "starting";
  private activity?: string;

  constructor() {
    this.item.name = "delprop";
    this.item.command = "delprop.showMenu";
  }

  setServer(state: ServerState): void {
    this.server = state;
    this.draw();
  }

  setActivity(activity: string | undefined): void {
    this.activity = activity;
    this.draw();
  }

  async showMenu(): Promise<void> {
    const editing = this.server === "running" && isQueryFile(vscode.window.activeTextEditor?.document);
    const actions = [
      { label: "$(debug-pause) Stop and Keep", command: "delprop.stopAndKeep", hidden: !this.activity },
      { label: "$(debug-stop) Cancel Solving", command: "delprop.cancel", hidden: !this.activity },
      { label: "$(play) Solve Query...", command: lensCommands.solve, hidden: !editing },
      { label: "$(type-hierarchy-sub) Explain Query", command: lensCommands.explain, hidden: !editing },
      { label: "$(graph-line) Plot Curve", command: lensCommands.curve, hidden: !editing },
      { label: "$(refresh) Restart Server", command: "delprop.restartServer" },
      { label: "$(output) Show Log", command: "delprop.showLog" },
      { label: "$(gear) Open Settings", command: "workbench.action.openSettings", argument: "delprop." },
    ];
    const shown = actions.filter(({ hidden }) => !hidden);
    const action = await vscode.window.showQuickPick(shown, { title: "delprop" });
    if (action) await vscode.commands.executeCommand(action.command, action.argument);
  }

  dispose(): void {
    this.disposable.dispose();
  }

  private draw(): void {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    const document = editors.map((editor) => editor?.document).find(isQueryFile);
    if (!document && !this.activity) {
      this.item.hide();
      return;
    }
    const { text, tooltip } = this.describe(document);
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.backgroundColor =
      this.server in troubles ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    this.item.show();
  }

  private describe(document: vscode.TextDocument | undefined): { text: string; tooltip: string } {
    if (this.server === "missing" || this.server === "stopped") return troubles[this.server];
    if (this.server === "starting") return { text: "$(loading~spin) delprop", tooltip: "delprop is starting" };
    if (this.activity) return { text: `$(loading~spin) delprop: ${this.activity}`, tooltip: "Click to stop" };
    const diagnostics = document ? vscode.languages.getDiagnostics(document.uri) : [];
    const hard = diagnostics.filter(({ code }) => (typeof code === "object" ? code.value : code) === "np-hard");
    return hard.length > 0
      ? { text: `$(flame) delprop: ${hard.length} NP-hard`, tooltip: "The NP-hard queries in this file" }
      : { text: "$(check) delprop", tooltip: "delprop is running" };
  }
}

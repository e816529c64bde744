// Wires the commands to the server, the status item and the panel.
import * as vscode from "vscode";
import { showError } from "./errors";
import { Panel } from "./panel/panel";
import { askForGoal, chooseQuery } from "./prompts";
import type { Subject } from "./protocol";
import { lensCommands, Server } from "./server";
import { Status } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context.extensionUri));
  const status = new Status();
  const panel = new Panel(context.extensionUri, server, status);

  const queryCommand = (name: string, run: (subject: Subject) => Promise<void>): vscode.Disposable =>
    vscode.commands.registerCommand(name, async (argument?: Subject | vscode.Uri) => {
      try {
        const subject = await chooseQuery(server, argument);
        if (!subject) return;
        // Or a data file that the panel opens would take the place of a query file that is only previewed.
        await vscode.commands.executeCommand("workbench.action.keepEditor");
        await run(subject);
      } catch (error) {
        showError(error);
      }
    });

  context.subscriptions.push(
    status,
    panel,
    server.onDidChangeState((state) => status.setServer(state)),
    queryCommand(lensCommands.solve, async (subject) => {
      const k = await askForGoal(subject.query, (await panel.lastGoal(subject)) ?? "50%");
      if (k) await panel.open(subject, "solution").solveFor(k);
    }),
    queryCommand(lensCommands.curve, (subject) => panel.open(subject, "solution").plot()),
    queryCommand(lensCommands.explain, (subject) => panel.open(subject, "tree").explain()),
    vscode.commands.registerCommand("delprop.stopAndKeep", () => panel.stop().catch(showError)),
    vscode.commands.registerCommand("delprop.cancel", () => panel.cancel()),
    vscode.commands.registerCommand("delprop.restartServer", () => server.restart()),
    vscode.commands.registerCommand("delprop.showLog", () => server.log.show()),
    vscode.commands.registerCommand("delprop.showMenu", () => status.showMenu()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("delprop.path")) void server.followBinary();
      if (change.affectsConfiguration("delprop")) void server.sendSettings();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.followBinary().then(() => server.sendSettings())),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

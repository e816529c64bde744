// Finds the delprop binary.
import { access, constants, stat } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

/** Throws an error that tells the user what to do, if there is none. */
export async function findBinary(extension: vscode.Uri): Promise<string> {
  // In an untrusted workspace VS Code withholds the workspace's value: see "restrictedConfigurations".
  const setting = vscode.workspace.getConfiguration("delprop").get("path", "").trim();
  const bundled = path.join(extension.fsPath, "server", "bin", "delprop");
  for (const file of setting ? candidates(setting) : [bundled, ...candidates("delprop")]) {
    if (await isExecutable(file)) return file;
  }
  throw new Error(
    setting
      ? `The setting delprop.path is "${setting}", which is not an executable file. Correct it, or clear it to use PATH.`
      : "The delprop binary is not on PATH. Install delprop, or choose the binary if you have built it (build/bin/delprop).",
  );
}

/** Nothing here leads into the workspace unless it is trusted. */
function candidates(name: string): string[] {
  if (path.isAbsolute(name)) return [name];
  if (name.startsWith("~/")) return [path.join(homedir(), name.slice(2))];
  if (name === path.basename(name)) {
    const folders = (process.env.PATH ?? "").split(path.delimiter);
    return folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, name));
  }
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return root && vscode.workspace.isTrusted ? [path.join(root, name.replace("${workspaceFolder}", "."))] : [];
}

async function isExecutable(file: string): Promise<boolean> {
  try {
    await access(file, constants.X_OK);
    return (await stat(file)).isFile();
  } catch {
    return false;
  }
}

/** Says why the server cannot start, and offers the ways to mend that. */
export async function offerToLocateBinary(problem: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(problem, "Choose Binary...", "Open Settings");
  if (choice === "Open Settings") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "delprop.path");
  } else if (choice) {
    const [file] = (await vscode.window.showOpenDialog({ title: "The delprop binary" })) ?? [];
    if (!file) return;
    const settings = vscode.workspace.getConfiguration("delprop");
    const forAllWorkspaces = settings.inspect("path")?.workspaceValue === undefined;
    await settings.update("path", file.fsPath, forAllWorkspaces);
  }
}

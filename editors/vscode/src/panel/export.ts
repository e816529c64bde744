// Saves a result to a file. The server renders it, so it is what the command line would print.
import { realpath } from "node:fs/promises";
import * as vscode from "vscode";
import { withoutLinks } from "../errors";
import type { Rendering } from "../protocol";
import type { Results } from "./results";

const choices = [
  { result: "solve", format: "csv", label: "Deletions as CSV", description: "for a spreadsheet" },
  { result: "solve", format: "sql", label: "Deletions as SQL", description: "one transaction of DELETE statements" },
  { result: "solve", format: "json", label: "Solution as JSON", description: "for scripts and delprop verify" },
  { result: "curve", format: "svg", label: "Curve as SVG" },
  { result: "curve", format: "csv", label: "Curve as CSV" },
  { result: "curve", format: "json", label: "Curve as JSON" },
  { result: "tree", format: "svg", label: "Recursion tree as SVG" },
] as const;

type Choice = (typeof choices)[number];

const fileSuffixes = { solve: "deletions", curve: "curve", tree: "tree" };

export async function exportResult(results: Results): Promise<void> {
  const { query, solution, curve, explanation } = results.state;
  const shown = { solve: solution, curve, tree: explanation?.tree };
  const offered = choices.filter(({ result }) => shown[result]);
  const choice = await vscode.window.showQuickPick(offered, { title: `Export ${query}` });
  if (!choice) return;

  const source = vscode.Uri.parse(results.subject.uri);
  const folder =
    source.scheme === "file" ? vscode.Uri.joinPath(source, "..") : vscode.workspace.workspaceFolders?.[0]?.uri;
  const name = `${query}-${fileSuffixes[choice.result]}.${choice.format}`;
  const target = await vscode.window.showSaveDialog({
    title: choice.label,
    defaultUri: folder && vscode.Uri.joinPath(folder, name),
  });
  if (!target) return;
  if (await isInput(target, source)) {
    throw new Error(`${target.fsPath} is an input of ${query}, so it was left as it is. Choose another name.`);
  }

  const { text, warnings } = await render(results, choice);
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  for (const warning of warnings) void vscode.window.showWarningMessage(withoutLinks(warning));
  if (await vscode.window.showInformationMessage(withoutLinks(`Saved ${target.fsPath}`), "Open")) {
    await vscode.commands.executeCommand("vscode.open", target);
  }
}

/** Whether it is the query file, or a file that the query file links to. */
async function isInput(target: vscode.Uri, source: vscode.Uri): Promise<boolean> {
  await vscode.workspace.openTextDocument(source);
  const links = await vscode.commands.executeCommand<vscode.DocumentLink[]>("vscode.executeLinkProvider", source);
  const files = [source, ...links.flatMap((link) => link.target ?? [])].filter(({ scheme }) => scheme === "file");
  const resolve = ({ fsPath }: vscode.Uri): Promise<string> => realpath(fsPath).catch(() => fsPath);
  return (await Promise.all(files.map(resolve))).includes(await resolve(target));
}

async function render(results: Results, { result, format }: Choice): Promise<Rendering> {
  if (result === "tree") return { text: results.state.explanation?.svg ?? "", warnings: [] };
  if (results.state.stale) throw new Error("The query file has changed. Update the result, then export it.");
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: "Exporting", cancellable: true },
    (_, token) => results.render(result, format, token),
  );
}

// Saves a result to a file. The server renders the very result that is shown, as the command line would print it.
import { realpath } from "node:fs/promises";
import * as vscode from "vscode";
import { withoutLinks } from "../errors";
import type { Rendering } from "../protocol";
import { refuseIfOutdated, type Results } from "./results";

const choices = [
  { result: "solve", format: "csv", label: "Deletions as CSV", description: "for a spreadsheet" },
  {
    result: "solve",
    format: "sql",
    label: "Deletions as SQL",
    description: "DELETE statements, in the source's dialect",
  },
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
  refuseIfOutdated(results);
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
  if (
    await isInput(
      target,
      source,
      [solution, curve].flatMap((result) => result?.sourceUris ?? []),
    )
  ) {
    throw new Error(`${target.fsPath} is an input of ${query}, so it was left as it is. Choose another name.`);
  }

  const { text, warnings } = await render(results, choice);
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  for (const warning of warnings) void vscode.window.showWarningMessage(withoutLinks(warning));
  if (await vscode.window.showInformationMessage(withoutLinks(`Saved ${target.fsPath}`), "Open")) {
    await vscode.commands.executeCommand("vscode.open", target);
  }
}

/** Whether it is the query file, a file that was read, or another that the query file links to. */
async function isInput(target: vscode.Uri, source: vscode.Uri, read: string[]): Promise<boolean> {
  await vscode.workspace.openTextDocument(source);
  const links = await vscode.commands.executeCommand<vscode.DocumentLink[]>("vscode.executeLinkProvider", source);
  const files = [
    source,
    ...read.map((uri) => vscode.Uri.parse(uri)),
    ...links.flatMap((link) => link.target ?? []),
  ].filter(({ scheme }) => scheme === "file");
  const resolve = ({ fsPath }: vscode.Uri): Promise<string> => realpath(fsPath).catch(() => fsPath);
  return (await Promise.all(files.map(resolve))).includes(await resolve(target));
}

async function render(results: Results, { result, format }: Choice): Promise<Rendering> {
  refuseIfOutdated(results);
  if (result === "tree") return { text: results.state.explanation?.svg ?? "", warnings: [] };
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: "Exporting", cancellable: true },
    (_, token) => results.render(result, format, token),
  );
}

// Asks which query is meant, and for k.
import * as vscode from "vscode";
import { goalProblem, goalPrompt, tidyGoal } from "./goal";
import type { QueryOutline, Subject } from "./protocol";
import { isQueryFile, type Server } from "./server";

/** The query that a lens names; else the only one, the one at the cursor, or the one the user picks. */
export async function chooseQuery(server: Server, argument?: Subject | vscode.Uri): Promise<Subject | undefined> {
  if (argument && "uri" in argument) return argument;
  const editor = argument
    ? vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === argument.toString())
    : vscode.window.activeTextEditor;
  if (!editor || !isQueryFile(editor.document)) throw new Error("Open a query file (.dl, .cq or .sql) first.");

  const uri = editor.document.uri.toString();
  const queries = await server.execute<QueryOutline[]>("delprop.queries", { uri });
  if (queries.length === 0) {
    const example =
      editor.document.languageId === "sql" ? "a SELECT" : "a rule, such as Q(a, b, c) :- R(a, b), S(b, c)";
    throw new Error(`This file has no query. Write ${example}.`);
  }
  const line = editor.selection.active.line;
  const meant =
    queries.length === 1
      ? queries[0]
      : queries.find(({ ranges }) => ranges.some(({ start, end }) => start.line <= line && line <= end.line));
  if (meant) return { uri, query: meant.name };

  const items = queries.map(({ name, verdict, reason }) => ({ label: name, description: verdict, detail: reason }));
  const picked = await vscode.window.showQuickPick(items, { title: "Which query?" });
  return picked && { uri, query: picked.label };
}

export async function askForGoal(query: string, suggestion: string): Promise<string | undefined> {
  const text = await vscode.window.showInputBox({
    title: `Solve ${query}`,
    prompt: goalPrompt,
    value: suggestion,
    validateInput: goalProblem,
    ignoreFocusOut: true,
  });
  return text && tidyGoal(text);
}

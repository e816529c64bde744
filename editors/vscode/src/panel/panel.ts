// The panel beside the editor: one webview, which shows the query that was last asked about.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { showError } from "../errors";
import type { QueryOutline, Range, Subject } from "../protocol";
import type { Server } from "../server";
import type { Status } from "../status";
import { exportResult } from "./export";
import type { FromPage, Tab, ToPage } from "./messages";
import { editorRange, refuseIfOutdated, Results } from "./results";
import { RowPreview } from "./row_preview";

/** The editor takes a column past the end of a line for its end. */
const endOfLine = 2 ** 30;

export class Panel {
  private view?: vscode.WebviewPanel;
  private results?: Results;
  private tab: Tab = "solution";
  private readonly preview = new RowPreview();
  private readonly edits = vscode.workspace.onDidChangeTextDocument(({ document }) => this.results?.noteEdit(document));

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly status: Status,
  ) {}

  open(subject: Subject, tab: Tab): Results {
    let results = this.resultsOf(subject);
    if (!results) {
      this.results?.dispose();
      results = this.results = new Results(subject, this.server, () => this.publish());
    }
    if (this.view) this.view.reveal();
    else this.view = this.createView();
    this.view.title = `delprop: ${subject.query}`;
    this.tab = tab;
    this.publish();
    this.post({ type: "tab", tab });
    return results;
  }

  async lastGoal(subject: Subject): Promise<string | undefined> {
    const asked = this.resultsOf(subject)?.state.question.k;
    if (asked) return asked;
    const queries = await this.server.execute<QueryOutline[]>("delprop.queries", { uri: subject.uri });
    return queries.find(({ name }) => name === subject.query)?.question.k;
  }

  async stop(): Promise<void> {
    await this.results?.stop();
  }

  cancel(): void {
    this.results?.cancel();
  }

  dispose(): void {
    this.edits.dispose();
    this.preview.dispose();
    this.view?.dispose();
  }

  private resultsOf({ uri, query }: Subject): Results | undefined {
    return this.results?.subject.uri === uri && this.results.subject.query === query ? this.results : undefined;
  }

  private createView(): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extension, "dist");
    const view = vscode.window.createWebviewPanel("delprop.panel", "delprop", vscode.ViewColumn.Beside, {
      enableScripts: true,
      localResourceRoots: [assets],
      retainContextWhenHidden: true,
    });
    view.iconPath = vscode.Uri.joinPath(this.extension, "media", "mark.svg");
    view.webview.html = pageHtml(view.webview, assets);
    view.webview.onDidReceiveMessage((message: FromPage) => this.receive(message).catch(showError));
    view.onDidDispose(() => {
      this.view = undefined;
      this.results?.dispose();
      this.results = undefined;
    });
    return view;
  }

  private async receive(message: FromPage): Promise<void> {
    const results = this.results;
    if (!results) return;
    switch (message.type) {
      case "ready":
        this.publish();
        this.post({ type: "tab", tab: this.tab });
        return;
      case "page":
        this.post({ type: "page", page: results.deletions.page(message.request) });
        return;
      case "cancel":
        results.cancel();
        return;
      case "stop":
        return results.stop();
      case "solve":
        return results.solve(message.question);
      case "solveFor":
        return results.solveFor(message.k);
      case "searchLonger":
        return results.searchLonger();
      case "write":
        return results.write(message.question);
      case "protect":
        return results.protect(message.index);
      case "plot":
        return results.plot();
      case "refresh":
        return results.refresh();
      case "export":
        return exportResult(results);
      case "openFailure": {
        const location = results.state.failure?.location;
        return location && this.reveal(location.uri, location.range, false);
      }
      case "openDeletion": {
        refuseIfOutdated(results);
        const place = results.deletions.nextPlace(message.index);
        if (!place) return this.reveal(this.preview.of(await results.wholeRow(message.index)), undefined, true);
        const line = place.line - 1;
        return this.reveal(place.uri, { start: { line, character: 0 }, end: { line, character: endOfLine } }, true);
      }
    }
  }

  /** Unlike showTextDocument, this command opens files of any size. */
  private async reveal(uri: string, range: Range | undefined, preserveFocus: boolean): Promise<void> {
    const beside = this.view?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    await vscode.commands.executeCommand("vscode.open", vscode.Uri.parse(uri), {
      viewColumn: beside,
      selection: range && editorRange(range),
      preserveFocus,
    } satisfies vscode.TextDocumentShowOptions);
  }

  private publish(): void {
    const state = this.results?.state;
    this.status.setActivity(state?.activity?.title.toLowerCase());
    if (state) this.post({ type: "state", state });
  }

  private post(message: ToPage): void {
    void this.view?.webview.postMessage(message);
  }
}

/** Nothing of the user's is in this text, and the page can load and run nothing but these two files. */
function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = [
    "default-src 'none'",
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>delprop</title>
    <link rel="stylesheet" href="${address("panel.css")}">
  </head>
  <body><script nonce="${nonce}" src="${address("panel.js")}"></script></body>
</html>`;
}

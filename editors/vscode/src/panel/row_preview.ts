// A row of a database has no line to open, so it opens as a read-only document.
import * as vscode from "vscode";
import type { WholeRow } from "../protocol";

const scheme = "delprop-row";

export class RowPreview {
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(scheme, {
    provideTextDocumentContent: ({ query }) => Buffer.from(query, "base64url").toString(),
  });

  /** The URI holds the text, so that nothing is left to keep or free. */
  of({ source, columns, cells }: WholeRow): string {
    const width = Math.max(...columns.map(({ length }) => length));
    const lines = columns.map((column, at) => `${column.padEnd(width)}  ${cells[at] ?? "NULL"}`);
    const query = Buffer.from([source, "", ...lines, ""].join("\n")).toString("base64url");
    return vscode.Uri.from({ scheme, path: "/Deleted row", query }).toString();
  }

  dispose(): void {
    this.provider.dispose();
  }
}

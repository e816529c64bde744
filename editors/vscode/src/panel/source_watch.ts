// Notices when a file that a result was read from changes. It polls, since editors and databases replace files in
// ways that watchers miss, and the files may lie outside the workspace.
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import * as vscode from "vscode";

const pollMilliseconds = 700;

export class SourceWatch {
  changedName?: string;
  /** By path: the file as it was first seen, or else when its reading began. */
  private files = new Map<string, string | number>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly onChange: (name: string) => void) {}

  add(uris: string[], readSince: number): void {
    for (const { scheme, fsPath } of uris.map((uri) => vscode.Uri.parse(uri))) {
      if (scheme === "file" && !this.files.has(fsPath)) this.files.set(fsPath, readSince);
    }
    this.timer ??= setInterval(() => void this.poll(), pollMilliseconds);
    void this.poll();
  }

  clear(): void {
    clearInterval(this.timer);
    this.timer = this.changedName = undefined;
    this.files = new Map();
  }

  private async poll(): Promise<void> {
    const { files } = this;
    for (const [file, known] of files) {
      const found = await stat(file).catch(() => undefined);
      // A reader leaves an empty log beside a database, which is no change.
      const stamp = found?.size ? `${found.ino} ${found.size} ${found.mtimeMs}` : "";
      const written = found?.size ? found.mtimeMs : 0;
      const hasChanged = typeof known === "number" ? known < written && written <= Date.now() : known !== stamp;
      if (files !== this.files || this.changedName) return;
      files.set(file, stamp);
      if (hasChanged) this.onChange((this.changedName = basename(file).replace(/-wal$/, "")));
    }
  }
}

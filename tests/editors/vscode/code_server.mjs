// Starts code-server, which is VS Code's own workbench and extension host, with the packaged extension installed.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

const entry = path.join(process.env.DELPROP_EDITORS, "code-server");

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.editor.enablePreview": false,
  // A panel that is still loading takes the focus at a moment that no test can know.
  "workbench.quickOpen.closeOnFocusLost": false,
  "workbench.reduceMotion": "on",
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "extensions.autoUpdate": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "telemetry.telemetryLevel": "off",
  "chat.commandCenter.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

export async function startCodeServer({ settings = {}, binaryOnPath = true, trusted = true }) {
  const home = await mkdtemp(path.join(tmpdir(), "code-"));
  await mkdir(`${home}/data/User`, { recursive: true });
  await writeFile(`${home}/data/User/settings.json`, JSON.stringify({ ...quietSettings, ...settings }));
  await writeFile(`${home}/config.yaml`, "auth: none\n");

  const folders = process.env.PATH.split(":").filter((folder) => !existsSync(`${folder}/delprop`));
  const env = {
    PATH: [...(binaryOnPath ? [process.env.DELPROP_BIN ?? []].flat() : []), ...folders].join(":"),
    HOME: home,
    TMPDIR: home,
    // Or VS Code would take PATH from a login shell.
    VSCODE_CLI: "1",
    EXTENSIONS_GALLERY: "{}",
  };
  const places = [
    `--user-data-dir=${home}/data`,
    `--extensions-dir=${home}/extensions`,
    `--config=${home}/config.yaml`,
  ];
  const install = [entry, ...places, "--install-extension", process.env.DELPROP_VSIX];
  await promisify(execFile)(process.execPath, install, { env });

  const flags = ["--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
  if (trusted) flags.push("--disable-workspace-trust");
  // scripts/prove-install names a minimal root, in which the editor and so the binary then run.
  const enter = process.env.DELPROP_ROOT ? ["/usr/sbin/chroot", process.env.DELPROP_ROOT] : [];
  const [program, ...rest] = [...enter, process.execPath, entry, ...places, ...flags];
  const server = spawn(program, rest, { env, detached: true });
  const exited = once(server, "exit");
  // Its process group holds the extension host, and so delprop too.
  const kill = () => server.exitCode ?? server.signalCode ?? process.kill(-server.pid, "SIGKILL");
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

  let log = "";
  const address = await new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (text) => {
        log += text;
        const found = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log);
        if (found) resolve(found[1]);
      });
    }
    exited.then(() => reject(new Error(`code-server stopped:\n${log}`)));
  });
  const stop = async () => {
    kill();
    await exited;
  };
  return { address, stop };
}

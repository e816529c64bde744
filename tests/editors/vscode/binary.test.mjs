// No binary on PATH, in a workspace that names its own but is not trusted yet.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { cp, mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { retry, suite, workspace } from "./workbench.mjs";

const folder = path.resolve(workspace, "../untrusted");
const mark = `${folder}/started`;
await cp(workspace, folder, { recursive: true });
await mkdir(`${folder}/.vscode`);
await writeFile(
  `${folder}/own-delprop`,
  `#!/bin/sh\ntouch '${mark}'\nexec '${process.env.DELPROP_BIN}/delprop' "$@"\n`,
  {
    mode: 0o755,
  },
);
const settings = { "delprop.path": `${folder}/own-delprop`, "delprop.method": "greedy" };
await writeFile(`${folder}/.vscode/settings.json`, JSON.stringify(settings));

const { code, it } = suite({ folder, binaryOnPath: false, trusted: false });

it("says that the binary is missing, and leaves the workspace's own alone", async () => {
  await code.openAlone("flights.dl");
  await code.see(".statusbar-item", "delprop: not found");
  await code.command("Notifications: Show Notifications");
  await code.see(".notification-list-item", "The delprop binary is not on PATH");
  await code.see(".notification-list-item .monaco-button", "Choose Binary");
  assert.ok(!existsSync(mark));
});

it("lets the user choose the binary", async () => {
  await code.find(".notification-list-item .monaco-button", "Choose Binary").first().click();
  await code.choosePath("The delprop binary", `${process.env.DELPROP_BIN}/delprop`, "delprop");
  await code.see(".squiggly-warning");
  assert.ok(!existsSync(mark));
});

it("uses the workspace's binary once it is trusted", async () => {
  await code.command("Notifications: Clear All Notifications");
  await code.find(".statusbar-item", "Restricted Mode").click();
  await code
    .find(".workspace-trust-editor .monaco-button", /^Trust/)
    .first()
    .click();
  await code.find(".statusbar-item", "Restricted Mode").waitFor({ state: "detached" });
  await retry(() => assert.ok(existsSync(mark)));
  await code.openAlone("flights.dl");
  await code.see(".squiggly-warning");
});

it("solves by the method in the settings, and says how far off that can be", async () => {
  await code.openAlone("endless.dl");
  await code.solve("90%");
  await code.seeInPanel(".quality", /Not proven optimal.*at most/);
  await code.seeInPanel(".plot .band");
});

it("passes a changed setting on to the server", async () => {
  await code.openAlone("flights.dl");
  await code.see(".codelens-decoration");
  await code.command("Preferences: Open Workspace Settings (JSON)");
  await code.see(".view-line", "delprop.path");
  await code.press("Control+Home", "ArrowRight");
  await code.page.keyboard.insertText('"delprop.dataFolder": "/nowhere",');
  await code.press("Control+S");
  await code.find(".tab.dirty").waitFor({ state: "detached" });
  await code.find(".tab", "flights.dl").click();
  await code.solve("1");
  await code.seeInPanel(".banner.error", "nowhere");
});

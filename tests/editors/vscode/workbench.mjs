// VS Code in a headless browser, and the things that a user does in it.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";
import { startCodeServer } from "./code_server.mjs";

/** Only a failure ever waits this long. */
const patience = Number(process.env.DELPROP_PATIENCE ?? 120) * 1000;

export const workspace = process.env.DELPROP_WORKSPACE;

/**
 * For input that VS Code drops while it is still getting ready. The action must wait for its effect.
 * By default it is given long enough that one which is only slow is not done twice.
 */
export async function retry(action, timeout = patience / 3) {
  const deadline = Date.now() + patience;
  for (; ; timeout *= 1.5) {
    try {
      return await action({ timeout });
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(50);
  }
}

export class Workbench {
  async start({ folder = workspace, viewport = { width: 1400, height: 900 }, scale = 1, ...options } = {}) {
    this.server = await startCodeServer(options);
    this.browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      // No name resolves, so nothing leaves this machine.
      args: ["--disable-gpu", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
      timeout: patience,
    });
    this.page = await this.browser.newPage({ viewport, deviceScaleFactor: scale });
    this.page.setDefaultTimeout(patience);
    await this.page.goto(`${this.server.address}/?folder=${encodeURIComponent(folder)}`);
    await this.find(".explorer-item").first().waitFor();
  }

  async stop() {
    await this.browser?.close();
    await this.server?.stop();
  }

  /** The document inside the panel's webview. */
  get panel() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** The first editor group, where query and data files open. */
  get editor() {
    return this.find(".editor-group-container").first();
  }

  find(selector, hasText) {
    return this.page.locator(selector, { hasText }).filter({ visible: true });
  }

  async see(selector, text, options) {
    await this.find(selector, text).first().waitFor(options);
  }

  async seeInPanel(selector, hasText) {
    await this.panel.locator(selector, { hasText }).filter({ visible: true }).first().waitFor();
  }

  /** In the notification centre, which is then cleared: VS Code shows only three toasts in 800 ms. */
  async readMessage(text) {
    await this.command("Notifications: Show Notifications");
    await this.see(".notifications-center .notification-list-item", text);
    await this.command("Notifications: Clear All Notifications");
  }

  /** For a shape that is only drawn: the click goes to what lies under it. */
  async clickAt(shape) {
    const { x, y, width, height } = await shape.boundingBox();
    await this.page.mouse.click(x + width / 2, y + height / 2);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Leaves this file as the only editor, with the panel closed and earlier edits undone. */
  async openAlone(name) {
    for (const tab = this.find(".tab"); await tab.count();) {
      const count = await tab.count();
      await tab.last().click();
      await this.command("View: Revert and Close Editor");
      await tab.nth(count - 1).waitFor({ state: "detached" });
    }
    await this.find(".explorer-item", name).click();
    await this.see(".tab.active", name);
    await this.editor.locator(".view-line").first().click();
  }

  async command(title) {
    const row = this.find(".quick-input-list .monaco-list-row", title).first();
    await retry(async (options) => {
      await this.press("F1");
      await this.find(".quick-input-box input").fill(`>${title}`, options);
      await row.click(options);
    });
  }

  async pick(label) {
    await this.find(".quick-input-list .monaco-list-row", label).first().click();
  }

  async answer(title, text) {
    await this.see(".quick-input-title", title);
    const input = this.find(".quick-input-box input");
    await input.fill(text);
    await input.press("Enter");
  }

  /** In a file dialog, which drops Enter while it lists a folder. `listed` is a file in the folder of `file`. */
  async choosePath(title, file, listed) {
    const dialog = this.find(".quick-input-widget").filter({ has: this.find(".quick-input-title", title) });
    const input = dialog.locator(".quick-input-box input");
    await dialog.getByText("flights.dl", { exact: true }).waitFor();
    await input.fill(file);
    await dialog.getByText(listed, { exact: true }).waitFor();
    await retry(async (options) => {
      if (await dialog.count()) await input.press("Enter", options);
      await dialog.waitFor({ ...options, state: "hidden" });
    }, 5000);
  }

  /** The name of the rule's head, in the editor. */
  head(name) {
    return this.editor.locator(".view-line span span", { hasText: new RegExp(`^${name}$`) }).first();
  }

  async hover(name, text) {
    await retry(async (options) => {
      await this.page.mouse.move(0, 0);
      await this.head(name).hover({ ...options, force: true });
      await this.see(".monaco-hover", text, options);
    }, 2000);
  }

  /** Clicks a lens of the file's first query. A lens does nothing once newer ones are on their way. */
  async lens(title, effect) {
    await retry(async (options) => {
      await this.editor.locator(".codelens-decoration a", { hasText: title }).first().click(options);
      await effect.waitFor(options);
    });
  }

  async explain() {
    await this.lens("Explain", this.find(".tab", "delprop:"));
  }

  async solve(k) {
    await this.lens("Solve...", this.find(".quick-input-title", "Solve"));
    await this.answer("Solve", k);
  }

  /** A deletion opens with its whole line selected. */
  async seeLineSelected(file, line) {
    await this.editor.locator(".tab.active", { hasText: file }).waitFor();
    await this.editor.locator(".line-numbers.active-line-number", { hasText: new RegExp(`^${line}$`) }).waitFor();
  }
}

/** One workbench for the tests of a file. Returns it, and a `test` that takes a screenshot of a failure. */
export function suite(options) {
  const code = new Workbench();
  before(() => code.start(options));
  after(() => code.stop());
  const it = (name, body) =>
    test(name, async () => {
      try {
        await body();
      } catch (error) {
        const file = path.join(import.meta.dirname, "../../../build/editors", `${name.replace(/\W+/g, "-")}.png`);
        await code.page.screenshot({ path: file });
        throw error;
      }
    });
  return { code, it };
}

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { retry, suite, workspace } from "./workbench.mjs";

// With no time limit, so that a solve of endless.dl runs until it is cancelled.
const { code, it } = suite({ settings: { "delprop.method": "exact" } });

async function solved(file, k) {
  await code.openAlone(file);
  await code.solve(k);
  await code.seeInPanel(".plot .line");
}

async function exportAs(choice, name) {
  await code.panel.getByRole("button", { name: "Export" }).click();
  await code.pick(choice);
  await code.choosePath(choice, `${workspace}/${name}`, "flights.dl");
}

it("highlights, hints at the verdict, and offers snippets", async () => {
  await code.openAlone("flights.dl");
  await code.see(".view-line", /NP-hard\s*$/i);
  await retry(async (options) => {
    const colour = (text) =>
      code
        .find(".view-line span span", text)
        .first()
        .evaluate((span) => span.className, options);
    assert.equal(new Set(await Promise.all([/^\/\//, /^\.decl/, /cities/].map(colour))).size, 3);
  });
  await code.press("Control+End");
  await code.command("Snippets: Insert Snippet");
  await code.pick("Link a relation to a SQLite table");
  await code.see(".view-line", "IO=sqlite");
});

it("refuses a k that is none", async () => {
  await code.openAlone("flights.dl");
  await code.solve("half");
  await code.see(".quick-input-message", "Type a number");
  await code.answer("Solve", "7");
  await code.seeInPanel(".banner.error", "6");
});

it("asks which query, plots its curve, and solves for a point that is clicked", async () => {
  await code.openAlone("flights.dl");
  await code.see(".codelens-decoration");
  await code.command("delprop: Plot Curve");
  await code.pick("Leaving");
  await code.seeInPanel(".verdict", "Polynomial");
  await code.seeInPanel(".readout", "Click a point");
  await code.clickAt(code.panel.locator(".plot .point").nth(1));
  await code.seeInPanel(".sentence", "Deleting 2 tuples removes 4 of the 6 answers of Leaving");
  await code.seeInPanel(".plot text", "k = 4");
});

it("works by keyboard", async () => {
  await solved("flights.dl", "1");
  await code.panel.getByLabel("Amount").fill("5");
  await code.press("Enter");
  await code.seeInPanel(".sentence", "removes 5 of");
  // Past Solve, Export, the question, the tabs and "How the data was read".
  await code.press("Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "End");
  await code.seeInPanel(".readout", "Cost 3 removes 6 (100%)");
  await code.press("Home", "Enter");
  await code.seeInPanel(".sentence", "removes 4 of");
  await code.seeInPanel(".row", "hubs.csv:4");
  // Past the choice of relation, and the filter.
  await code.press("Tab", "Tab", "Tab", "Enter");
  await code.seeLineSelected("hubs.csv", 4);
});

it("draws the tree with its stuck leaf, in the colours of the theme", async () => {
  await code.openAlone("flights.dl");
  await code.explain();
  await code.seeInPanel(".node.stuck", "route(a, b)");
  await code.seeInPanel(".failures dt", "CommonAttribute");
  const ink = () => code.panel.locator("h1").evaluate((h1) => h1.computedStyleMap().get("color").toString());
  const light = await ink();
  await code.find(".tab", "flights.dl").click();
  await code.command("Preferences: Toggle between Light/Dark Themes");
  await code.seeInPanel("body.vscode-dark");
  assert.notEqual(await ink(), light);
});

it("updates a tree that an edit outdates", async () => {
  await code.openAlone("flights.dl");
  await code.explain();
  await code.seeInPanel(".verdict", "NP-hard");
  await code.head("Served").click();
  await code.press("End", ...Array(", hub(b).".length).fill("Backspace"));
  await code.page.keyboard.insertText(".");
  await code.see(".statusbar-item", /delprop\s*$/);
  await code.panel.getByRole("button", { name: "Update" }).click();
  await code.seeInPanel(".verdict", "Polynomial");
  await code.seeInPanel(".node.solved");
});

it("exports what it shows, and never over an input", async () => {
  await solved("flights.dl", "4");
  for (const [choice, name, content] of [
    ["Deletions as CSV", "out.csv", /hub,.*FRA/],
    ["Deletions as SQL", "out.sql", /DELETE FROM/],
    ["Curve as SVG", "curve.svg", /<svg/],
    ["Recursion tree as SVG", "tree.svg", /Stuck/],
  ]) {
    await exportAs(choice, name);
    await code.readMessage(name);
    assert.match(await readFile(`${workspace}/${name}`, "utf8"), content);
  }
  // No deletion comes from this file.
  await exportAs("Deletions as CSV", "cities.csv");
  await code.see(".quick-input-title", "already exists");
  await code.find(".quick-input-widget .monaco-button", "OK").click();
  await code.readMessage("is an input of Served");
  assert.equal(await readFile(`${workspace}/cities.csv`, "utf8"), "code\nAMS\nBER\nCDG\nDUB\n");
});

it("shows markup as text, under a policy that lets no script in", async () => {
  await solved("markup.cq", "all");
  await code.seeInPanel(".values", "<img src=x><b>bold</b>");
  assert.equal(await code.panel.locator("img, b").count(), 0);
  const ran = await code.panel.locator("body").evaluate((body) => {
    const script = body.ownerDocument.createElement("script");
    script.textContent = "document.body.dataset.ran = 'yes'";
    body.append(script);
    return body.dataset.ran;
  });
  assert.equal(ran, undefined);
});

it("visits each of equal rows, and updates a result that an edit outdates", async () => {
  await solved("markup.cq", "all");
  for (const line of [2, 3]) {
    await code.panel.locator(".source", { hasText: "markup.cq:2, 3" }).click();
    await code.seeLineSelected("markup.cq", line);
  }
  await code.head("Notes").click();
  await code.press("Control+End");
  await code.page.keyboard.insertText('note("unsaved").');
  await code.panel.getByRole("button", { name: "Update" }).click();
  await code.seeInPanel(".values", "unsaved");
});

it("holds only the rows in sight of 100,000 deletions", async () => {
  await solved("many.dl", "all");
  await code.seeInPanel(".count", "100,000");
  const grid = code.panel.getByRole("grid");
  await grid.evaluate((element) => (element.scrollTop = element.scrollHeight / 2));
  await code.seeInPanel(".values", "item-0500");
  await grid.press("End");
  await code.seeInPanel('.row[aria-selected="true"]', "item-100000");
  assert.ok((await code.panel.getByRole("row").count()) < 50);
  await code.press("Enter");
  await code.seeLineSelected("items.csv", 100001);
  // The filter sees the name of the file, and not its folders.
  await code.panel.getByLabel("Filter deletions").fill("données");
  await code.seeInPanel(".count", /^0 of 100,000/);
  await code.panel.getByLabel("Filter deletions").fill("ITEM-07777");
  await code.seeInPanel(".count", "10 of 100,000");
  await code.panel.getByRole("row").filter({ hasText: "item-077773" }).click();
  await code.seeLineSelected("items.csv", 77774);
});

it("shows a fault and its place", async () => {
  await code.openAlone("broken.dl");
  await code.solve("1");
  await code.seeInPanel(".banner.error", "absent.csv");
  await code.panel.getByRole("button", { name: "Show" }).click();
  await code.seeLineSelected("broken.dl", 2);
});

it("shows progress and cancels", async () => {
  await code.openAlone("endless.dl");
  await code.solve("90%");
  await code.seeInPanel(".activity", /Solving: ./);
  await code.see(".statusbar-item", "delprop: solving");
  await code.panel.getByRole("button", { name: "Cancel" }).click();
  await code.seeInPanel(".activity", "Cancelled");
  // The server takes one solve at a time for a query, so this shows that the first has stopped.
  await code.panel.getByLabel("Amount").fill("1");
  await code.press("Enter");
  await code.seeInPanel(".sentence", "Deleting 1 tuple");
});

it("restarts the server from the status item, during a solve", async () => {
  await code.openAlone("endless.dl");
  await code.solve("90%");
  await code.seeInPanel(".activity", /Solving: ./);
  await code.find(".statusbar-item", "delprop").click();
  await code.pick("Restart Server");
  await code.seeInPanel(".banner.error", "The delprop server stopped");
  await solved("flights.dl", "all");
  await code.seeInPanel(".sentence", "removes 6 of");
  await code.command("delprop: Show Log");
  await code
    .find(".panel .view-line", /^Starting/)
    .nth(1)
    .waitFor();
});

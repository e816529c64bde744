// Beyond the first solve: data that changes, long searches, the whole question, and SQL.
import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { retry, suite, workspace } from "./workbench.mjs";

// Half the width of a laptop's screen goes to the panel.
const { code, it } = suite({ settings: { "delprop.method": "exact" }, viewport: { width: 1280, height: 800 } });

const click = (name) => code.panel.getByRole("button", { name, exact: true }).click();
const firstRow = () => code.panel.locator('.row[aria-rowindex="2"]');

async function solved(file, k) {
  await code.openAlone(file);
  await code.solve(k);
  await code.seeInPanel(".plot .line");
}

it("marks a result whose data has changed, and neither opens nor exports it", async () => {
  await solved("flights.dl", "4");
  const hubs = await readFile(`${workspace}/hubs.csv`, "utf8");
  try {
    await writeFile(`${workspace}/hubs.csv`, hubs.replace("\n", "\nZRH\n"));
    await code.seeInPanel(".banner.stale", "hubs.csv has changed");
    for (const act of [() => click("Export..."), () => firstRow().locator(".source").click()]) {
      await act();
      await code.readMessage("Update the result first");
    }
    await click("Update");
    await code.seeInPanel(".source", "hubs.csv:5");
  } finally {
    await writeFile(`${workspace}/hubs.csv`, hubs);
  }
});

it("shows a warning beside the result", async () => {
  await solved("merged.dl", "1");
  await code.seeInPanel(".notice.warning", "distinct=true");
});

it("stops with the best so far, and searches longer from there", async () => {
  await code.openAlone("endless.dl");
  await code.solve("90%");
  const costAfterStopping = async () => {
    await code.seeInPanel(".activity", /Solving: .*cost \d.*bound \d/);
    await click("Stop and keep");
    await code.panel.getByRole("button", { name: "Search longer" }).waitFor();
    return Number((await code.panel.locator(".count").textContent()).replaceAll(",", ""));
  };
  const first = await costAfterStopping();
  await click("Search longer");
  assert.ok((await costAfterStopping()) <= first);
});

it("asks the whole question, and writes it into the file", async () => {
  await solved("flights.dl", "2");
  await code.panel.locator(".question summary").click();
  await code.panel.getByLabel("Delete only from").fill("city");
  await code.panel.getByLabel("Spare").fill("Leaving");
  await code.press("Enter");
  await code.seeInPanel(".side-effect", "Leaving loses 2 of 6");
  await code.panel.getByLabel("Goal").selectOption("budget");
  await click("Solve");
  await code.seeInPanel(".sentence", "removes 4 of");
  await click("Write into the file");
  for (const comment of ["only city", "spare Leaving", "budget 2"]) {
    await code.see(".view-line", new RegExp(`delprop:\\s${comment.replace(" ", "\\s")}`));
  }
  const main = code.panel.locator("main");
  assert.ok(await main.evaluate((element) => element.scrollWidth <= element.clientWidth), "the panel overflows");
});

it("protects a row, and solves again", async () => {
  await solved("flights.dl", "4");
  await firstRow().hover();
  await firstRow().locator(".protect").click();
  await code.seeInPanel(".digest", 'protect hub("FRA")');
  await code.seeInPanel(".sentence", "Deleting 2 tuples");
});

it("sorts 100,000 deletions by a named column", async () => {
  await solved("many.dl", "all");
  await click("name");
  await code.seeInPanel('[aria-sort="ascending"]', "name");
  await click("name");
  await code.seeInPanel('.row[aria-rowindex="2"]', "item-100000");
});

it("shows a relation's size and first rows on hover", async () => {
  await code.openAlone("flights.dl");
  await code.hover("hub", /3 rows.*FRA/s);
});

it("solves SQL on a database, with shares, and previews a row", async () => {
  await solved("revenue.sql", "60%");
  await code.seeInPanel(".sentence", "70.75");
  await code.seeInPanel('.row[aria-rowindex="2"]', "40.25");
  await click("Share");
  await code.seeInPanel('.row[aria-rowindex="2"]', "30.50");
  await firstRow().locator(".source").click();
  await code.see(".view-line", /town\s+Bergen/);
});

it("completes a table's columns in SQL", async () => {
  await code.openAlone("revenue.sql");
  await code.see(".codelens-decoration");
  await code.press("Control+End", "ArrowLeft", "ArrowLeft");
  await code.page.keyboard.insertText(" where c.t");
  await retry(async (options) => {
    await code.press("Control+Space");
    await code.see(".suggest-widget .monaco-list-row", "town", options);
  }, 3000);
  await code.press("Escape");
});

it("leaves a SQL file alone until a command opts it in", async () => {
  await code.openAlone("plain.sql");
  await code.see(".statusbar-item", /delprop\s*$/);
  assert.equal(await code.find(".squiggly-warning").count(), 0);
  await code.command("delprop: Explain Query");
  await code.seeInPanel(".verdict", "NP-hard");
  await code.see(".squiggly-warning");
});

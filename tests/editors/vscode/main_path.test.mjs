// From opening a file to a deleted row. This also runs against an installed copy.
import { suite } from "./workbench.mjs";

const { code, it } = suite({ settings: { "workbench.editor.enablePreview": true } });

it("finds the binary and warns of the hard query", async () => {
  await code.openAlone("flights.dl");
  await code.see(".squiggly-warning");
  await code.see(".statusbar-item", "delprop: 1 NP-hard");
});

it("shows the recursion tree on hover", async () => {
  await code.hover("Served", "Why no step applies");
  await code.press("Escape");
});

it("solves from the lens", async () => {
  await code.solve("50%");
  await code.seeInPanel(".sentence", "removes 4 of the 6 answers");
  await code.seeInPanel(".quality", "Proven optimal");
  await code.seeInPanel(".plot text", "k = 3");
});

it("opens a deleted row in its file, and keeps the query's tab", async () => {
  await code.panel.getByRole("row").filter({ hasText: "FRA" }).click();
  await code.seeLineSelected("hubs.csv", 4);
  await code.see(".tab", "flights.dl");
});

it("solves a SQL file", async () => {
  await code.openAlone("revenue.sql");
  await code.solve("50%");
  await code.seeInPanel(".sentence", "40.25");
});

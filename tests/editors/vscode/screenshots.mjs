// Draws the pictures of docs/editors.md and the README, from the airline example.
import { cp, writeFile } from "node:fs/promises";
import path from "node:path";
import { Workbench, workspace } from "./workbench.mjs";

const root = path.resolve(import.meta.dirname, "../../..");
const folder = path.resolve(workspace, "../airline");
await cp(`${root}/examples/airline`, folder, { recursive: true });
await writeFile(
  `${folder}/crews.dl`,
  `// Each day's flights, and the crews on call.

Roster(day, a, b, pilot, steward) :-
  departures(day, a),
  flight(day, a, b),
  arrivals(day, b),
  pilots(day, pilot),
  crew(day, pilot, steward).
`,
);

/** Drags its edges, so that it shows more and leaves the panel in sight. */
async function resizeHover({ page }, { right, bottom }) {
  const hover = page.locator(".monaco-resizable-hover").filter({ visible: true });
  for (const edge of ["right", "bottom"]) {
    const { x, y, width, height } = await hover.boundingBox();
    await page.mouse.move(x + 20, y + 10);
    const from = edge === "right" ? [x + width - 1, y + height / 2] : [x + width / 2, y + height - 1];
    await page.mouse.move(...from, { steps: 3 });
    await page.mouse.down();
    await page.mouse.move(...(edge === "right" ? [right, from[1]] : [from[0], bottom]), { steps: 3 });
    await page.mouse.up();
  }
  const { x, y } = await hover.boundingBox();
  await page.mouse.move(x + 400, y + 60, { steps: 3 });
}

for (const [name, theme] of Object.entries({ light: "Default Light Modern", dark: "Default Dark Modern" })) {
  const code = new Workbench();
  const settings = {
    "workbench.colorTheme": theme,
    "workbench.activityBar.location": "hidden",
    "workbench.layoutControl.enabled": false,
    "window.commandCenter": false,
    "window.menuBarVisibility": "hidden",
    "window.customTitleBarVisibility": "never",
    "breadcrumbs.enabled": false,
    "editor.fontFamily": "JetBrains Mono",
    "editor.fontSize": 13,
    "editor.hover.above": false,
    "editor.scrollBeyondLastLine": false,
    "editor.scrollbar.horizontal": "hidden",
    "editor.lightbulb.enabled": "off",
    "editor.occurrencesHighlight": "off",
  };
  await code.start({ folder, settings, viewport: { width: 1320, height: 790 }, scale: 1.5 });
  const save = (view) => code.page.screenshot({ path: `${root}/docs/images/vscode-${view}.png` });

  await code.openAlone("one_stop.dl");
  await code.press("Control+B");
  await code.solve("25%");
  await code.seeInPanel(".plot .line");
  await code.hover("OneStop", /vertex cover.*Quick Fix/s);
  await resizeHover(code, { right: 645, bottom: 440 });
  await save(name);

  await code.command("View: Show Explorer");
  await code.openAlone("crews.dl");
  await code.press("Control+B");
  await code.explain();
  await code.seeInPanel(".node.stuck");
  await code.page.mouse.move(300, 600);
  await save(`explain-${name}`);
  await code.stop();
}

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
    "editor.lightbulb.enabled": "off",
    "editor.occurrencesHighlight": "off",
  };
  await code.start({ folder, settings, viewport: { width: 1320, height: 760 }, scale: 1.5 });
  const save = (view) => code.page.screenshot({ path: `${root}/docs/images/vscode-${view}.png` });

  await code.openAlone("two_stops.dl");
  await code.press("Control+B");
  await code.solve("50%");
  await code.seeInPanel(".plot .line");
  await code.hover("TwoStops", "Stuck");
  await save(name);

  await code.command("View: Show Explorer");
  await code.openAlone("crews.dl");
  await code.press("Control+B");
  await code.lens("Explain");
  await code.seeInPanel(".node.stuck");
  await code.page.mouse.move(300, 600);
  await save(`explain-${name}`);
  await code.stop();
}

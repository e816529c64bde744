// Bundles the extension and its panel into dist/, and gathers the licences that the package must carry.
import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const shared = { bundle: true, minify: true, target: "es2022", outdir: "dist", logLevel: "warning" };
const [extension] = await Promise.all([
  build({ ...shared, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"], metafile: true }),
  build({ ...shared, entryPoints: ["webview/panel.ts", "webview/panel.css"] }),
  copyFile("../../LICENSE", "LICENSE"),
]);

const bundled = Object.keys(extension.metafile.inputs).flatMap((file) => file.match(/.*node_modules\/[^/]+/) ?? []);
const licences = [...new Set(bundled)].sort().map(async (folder) => {
  const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split("/").at(-1)}\n\n${await readFile(`${folder}/${file}`, "utf8")}`;
});
await writeFile("dist/THIRD-PARTY-LICENSES.txt", (await Promise.all(licences)).join("\n\n"));

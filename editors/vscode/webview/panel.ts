// The panel's page: lays out the parts and hands them what the extension sends.
import type { ToPage } from "../src/panel/messages";
import { Banners } from "./banners";
import { CurveView } from "./curve";
import { html } from "./dom";
import { Header } from "./header";
import { send } from "./host";
import { SummaryView } from "./summary";
import { TableView } from "./table";
import { Tabs } from "./tabs";
import { TreeView } from "./tree";

const banners = new Banners();
const summary = new SummaryView();
const curve = new CurveView();
const table = new TableView();
const tree = new TreeView();
const solution = html("div", { class: "solution" }, summary.element, curve.element, table.element);
const tabs = new Tabs({ solution, tree: tree.element });
const header = new Header(() => tabs.show("solution"));
const page = html(
  "main",
  { hidden: "" },
  header.element,
  html("nav", {}, tabs.element, banners.inline),
  banners.element,
  solution,
  tree.element,
);
document.body.append(page);

window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  switch (message.type) {
    case "state":
      for (const part of [header, banners, summary, curve, table, tree]) part.update(message.state);
      break;
    case "tab":
      page.hidden = false;
      tabs.show(message.tab);
      break;
    case "page":
      table.receive(message.page);
      break;
  }
});
send({ type: "ready" });

import type { Tab } from "../src/panel/messages";
import { button, html, onKeys, setAttributes } from "./dom";

const titles = { solution: "Solution", tree: "Recursion tree" };

export class Tabs {
  readonly element = html("div", { role: "tablist" });
  private readonly buttons = { solution: this.add("solution"), tree: this.add("tree") };
  private current: Tab = "solution";

  constructor(private readonly panes: Record<Tab, HTMLElement>) {
    for (const [tab, pane] of Object.entries(panes)) {
      setAttributes(pane, { id: `pane-${tab}`, role: "tabpanel", "aria-labelledby": `tab-${tab}` });
    }
    const other = (): void => {
      this.show(this.current === "tree" ? "solution" : "tree");
      this.buttons[this.current].focus();
    };
    onKeys(this.element, { ArrowLeft: other, ArrowRight: other });
  }

  show(shown: Tab): void {
    this.current = shown;
    for (const tab of ["solution", "tree"] as const) {
      this.panes[tab].hidden = tab !== shown;
      setAttributes(this.buttons[tab], { "aria-selected": String(tab === shown), tabindex: tab === shown ? 0 : -1 });
    }
  }

  private add(tab: Tab): HTMLElement {
    const attributes = { id: `tab-${tab}`, role: "tab", "aria-controls": `pane-${tab}` };
    return this.element.appendChild(button(titles[tab], () => this.show(tab), attributes));
  }
}

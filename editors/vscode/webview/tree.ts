// The recursion tree, from the top down, and below it why no step applies at a stuck leaf.
import type { PanelState } from "../src/panel/messages";
import type { Explanation, TreeNode } from "../src/protocol";
import { html, onKeys, setAttributes } from "./dom";

interface Item {
  node: TreeNode;
  card: HTMLElement;
  parent?: Item;
}

export class TreeView {
  private readonly reason = html("p", { class: "sentence" });
  private readonly tree = html("div", { class: "tree", role: "tree", tabindex: 0, "aria-label": "Recursion tree" });
  private readonly details = html("section", { class: "failures" });
  readonly element = html("div", { class: "explanation" }, this.reason, this.tree, this.details);
  /** Parents before their children. */
  private items: Item[] = [];
  private selected?: Item;
  private drawn?: string;

  constructor() {
    const step = (count: number) => () => this.visit(this.items[this.position + count]);
    onKeys(this.tree, {
      ArrowUp: step(-1),
      ArrowDown: step(1),
      ArrowLeft: () => this.visit(this.selected?.parent),
      ArrowRight: () => this.visit(this.items.find(({ parent }) => parent === this.selected)),
      Home: () => this.visit(this.items[0]),
      End: () => this.visit(this.items.at(-1)),
    });
  }

  update({ explanation }: PanelState): void {
    if (explanation?.text === this.drawn) return;
    this.drawn = explanation?.text;
    this.draw(explanation);
  }

  private get position(): number {
    return this.selected ? this.items.indexOf(this.selected) : 0;
  }

  private draw(explanation: Explanation | undefined): void {
    const root = explanation?.verdict === "unsupported" ? undefined : explanation?.tree;
    this.items = [];
    this.reason.textContent = explanation?.reason ?? "";
    this.tree.hidden = !root;
    this.tree.replaceChildren(...(root ? [this.drawBranch(root, 1)] : []));
    this.select(this.items.find(({ node }) => node.step === "Stuck") ?? this.items[0]);
  }

  private drawBranch(node: TreeNode, level: number, parent?: Item): HTMLElement {
    const item = { node, card: drawCard(node), parent };
    setAttributes(item.card, { id: `node-${this.items.length}`, role: "treeitem", "aria-level": level });
    item.card.addEventListener("click", () => this.select(item));
    this.items.push(item);
    const children = node.children.map((child) => this.drawBranch(child, level + 1, item));
    const below = children.length > 0 ? [html("div", { class: "children" }, ...children)] : [];
    return html("div", { class: "branch" }, item.card, ...below);
  }

  private visit(item: Item | undefined): void {
    if (!item) return;
    this.select(item);
    item.card.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  private select(item: Item | undefined): void {
    this.selected = item;
    for (const { card } of this.items) card.ariaSelected = String(card === item?.card);
    setAttributes(this.tree, { "aria-activedescendant": item?.card.id ?? "" });
    const failures = item?.node.failures ?? [];
    this.details.hidden = failures.length === 0;
    const entries = failures.flatMap(({ step, reason }) => [html("dt", {}, ...drawStep(step)), html("dd", {}, reason)]);
    this.details.replaceChildren(html("h2", {}, "Why no step applies here"), html("dl", {}, ...entries));
    const hardness = item?.node.hardness;
    if (hardness) this.details.append(html("h2", {}, "Why it is hard"), html("p", {}, hardness));
  }
}

/** "CommonAttribute-5" as the number 5 and the name. */
function drawStep(step: string): (Node | string)[] {
  const [name = "", number] = step.split("-");
  return number ? [html("span", { class: "number" }, number), name] : [name];
}

function drawCard({ step, summary, atoms, children }: TreeNode): HTMLElement {
  const kind = step === "Stuck" ? "stuck" : children.length === 0 ? "solved" : "inner";
  const drawnAtoms = atoms.map(({ relation, attributes }) =>
    html("span", {}, html("span", { class: "relation" }, relation), `(${attributes.join(", ")})`),
  );
  return html(
    "div",
    { class: `node ${kind}` },
    html("div", { class: "atoms" }, ...drawnAtoms),
    html("div", { class: "step" }, ...drawStep(step)),
    html("div", { class: "muted" }, summary),
  );
}

// The query's name and verdict, the box for k, and the export button.
import { goalProblem, goalPrompt, tidyGoal } from "../src/goal";
import type { PanelState } from "../src/panel/messages";
import { button, html, onKeys } from "./dom";
import { send } from "./host";

const verdictNames = { ptime: "Polynomial", "np-hard": "NP-hard", unknown: "Unknown", unsupported: "Unsupported" };

export class Header {
  private readonly title = html("h1");
  private readonly verdict = html("span");
  private readonly file = html("span", { class: "file muted" });
  private readonly goal = html("input", { id: "goal", placeholder: "50%", title: goalPrompt, spellcheck: "false" });
  readonly element = html(
    "header",
    {},
    html("div", { class: "subject" }, this.title, this.verdict, this.file),
    html(
      "div",
      { class: "controls" },
      html("label", { for: "goal" }, "k"),
      this.goal,
      button("Solve", () => this.solve(), { class: "primary" }),
      button("Export...", () => send({ type: "export" })),
    ),
  );
  private drawn?: number;

  constructor(private readonly onSolve: () => void) {
    onKeys(this.goal, { Enter: () => this.solve() });
    this.goal.addEventListener("input", () => this.goal.setCustomValidity(""));
  }

  update({ query, file, explanation, solution }: PanelState): void {
    // A solution's verdict also counts the keys found in the data.
    const verdict = solution?.verdict ?? explanation?.verdict;
    const byData = verdict === "ptime" && explanation && explanation.verdict !== verdict;
    this.title.textContent = query;
    this.file.textContent = file;
    this.verdict.hidden = !verdict;
    this.verdict.className = `verdict ${verdict ?? ""}`;
    this.verdict.textContent = byData ? "Polynomial on this data" : verdict ? verdictNames[verdict] : "";
    if (solution?.id === this.drawn) return;
    this.drawn = solution?.id;
    this.goal.value = solution?.goal ?? this.goal.value;
    this.goal.setCustomValidity("");
  }

  private solve(): void {
    const text = this.goal.value || this.goal.placeholder;
    this.goal.setCustomValidity(goalProblem(text) ?? "");
    if (!this.goal.reportValidity()) return;
    send({ type: "solve", k: tidyGoal(text) });
    this.onSolve();
  }
}

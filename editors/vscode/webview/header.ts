// The query's name and verdict, the goal, and the export button.
import { amountProblem, goalProblem, goalPrompt, tidyGoal } from "../src/goal";
import type { PanelState } from "../src/panel/messages";
import { button, html, onKeys } from "./dom";
import { send } from "./host";
import { QuestionForm } from "./question";

const verdictNames = { ptime: "Polynomial", "np-hard": "NP-hard", unknown: "Unknown", unsupported: "Unsupported" };

export class Header {
  private readonly title = html("h1");
  private readonly verdict = html("span");
  private readonly file = html("span", { class: "file muted" });
  private readonly goal = html("input", {
    id: "goal",
    placeholder: "50%",
    "aria-label": "Amount",
    spellcheck: "false",
  });
  private readonly kind = html(
    "select",
    { "aria-label": "Goal" },
    html("option", { value: "k", title: goalPrompt }, "Remove"),
    html("option", { value: "budget", title: "Remove the most for this cost" }, "Budget"),
  );
  private readonly form = new QuestionForm(
    () => this.ask("solve"),
    () => this.ask("write"),
  );
  readonly element = html(
    "header",
    {},
    html("div", { class: "subject" }, this.title, this.verdict, this.file),
    html(
      "div",
      { class: "controls" },
      this.kind,
      this.goal,
      button("Solve", () => this.ask("solve"), { class: "primary" }),
      button("Export...", () => send({ type: "export" })),
    ),
    this.form.element,
  );
  private drawn?: string;

  constructor(private readonly onSolve: () => void) {
    onKeys(this.goal, { Enter: () => this.ask("solve") });
    this.goal.addEventListener("input", () => this.goal.setCustomValidity(""));
  }

  update(state: PanelState): void {
    const { query, file, explanation, solution, question } = state;
    this.form.update(state);
    // A solution's verdict also counts the keys found in the data.
    const verdict = solution?.verdict ?? explanation?.verdict;
    const byData = verdict === "ptime" && explanation && explanation.verdict !== verdict;
    this.title.textContent = query;
    this.file.textContent = file;
    this.verdict.hidden = !verdict;
    this.verdict.className = `verdict ${verdict ?? ""}`;
    this.verdict.textContent = byData ? "Polynomial on this data" : verdict ? verdictNames[verdict] : "";
    if (this.drawn === `${question.k} ${question.budget}`) return;
    this.drawn = `${question.k} ${question.budget}`;
    this.kind.value = question.budget ? "budget" : "k";
    this.goal.value = question.budget ?? question.k ?? "";
    this.goal.setCustomValidity("");
  }

  private ask(type: "solve" | "write"): void {
    const text = this.goal.value || this.goal.placeholder;
    this.goal.setCustomValidity((this.kind.value === "k" ? goalProblem : amountProblem)(text) ?? "");
    if (!this.goal.reportValidity()) return;
    send({ type, question: { ...this.form.read(), [this.kind.value]: tidyGoal(text) } });
    this.onSolve();
  }
}

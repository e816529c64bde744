// The form for all that shapes the question beyond its goal.
import type { PanelState } from "../src/panel/messages";
import type { Question } from "../src/protocol";
import { button, html, onKeys } from "./dom";

const lists = {
  only: ["Delete only from", "any relation"],
  protect: ["Never delete from", "none"],
  cost: ["Costs", "relation.column"],
  keep: ["Keep", "query, or query=90%"],
  spare: ["Spare", "query"],
} as const;

type ListName = keyof typeof lists;

export class QuestionForm {
  private readonly inputs = Object.entries(lists).map(([name, [title, placeholder]]) => ({
    name: name as ListName,
    title,
    input: html("input", { placeholder, spellcheck: "false", list: `${name}-names` }),
    names: html("datalist", { id: `${name}-names` }),
  }));
  private readonly lose = html(
    "select",
    {},
    html("option", { value: "all" }, "all its matches go"),
    html("option", { value: "any" }, "any match goes"),
  );
  private readonly seconds = html("input", { type: "number", min: 0, step: "any", placeholder: "default" });
  private readonly rows = html("div", { class: "protected-rows" });
  private readonly digest = html("span", { class: "digest" });
  readonly element: HTMLElement;
  private protectRow: string[] = [];
  private drawn = "";

  constructor(
    private readonly onSolve: () => void,
    onWrite: () => void,
  ) {
    const field = (title: string, ...controls: HTMLElement[]): HTMLElement =>
      html("label", {}, html("span", {}, title), ...controls);
    const fields = html(
      "div",
      { class: "fields" },
      ...this.inputs.map(({ title, input, names }) => field(title, input, names)),
      field("An answer goes when", this.lose),
      field("Seconds to search", this.seconds),
      button("Write into the file", onWrite, { title: "Saves these choices as delprop: comments above the query" }),
    );
    this.element = html(
      "details",
      { class: "question" },
      html("summary", {}, "Question", this.digest),
      fields,
      this.rows,
    );
    for (const input of [...this.inputs.map(({ input }) => input), this.seconds]) onKeys(input, { Enter: onSolve });
  }

  read(): Question {
    const question: Question = {
      lose: this.lose.value,
      timeLimit: Number(this.seconds.value),
      protectRow: this.protectRow,
    };
    for (const { name, input } of this.inputs)
      question[name] = input.value.split(",").flatMap((item) => item.trim() || []);
    return question;
  }

  /** Leaves what is being typed alone, unless the question itself has changed. */
  update({ question, names }: PanelState): void {
    if (this.drawn === JSON.stringify([question, names])) return;
    this.drawn = JSON.stringify([question, names]);
    for (const { name, input, names: options } of this.inputs) {
      input.value = question[name]?.join(", ") ?? "";
      const known = name === "keep" || name === "spare" ? names.queries : names.relations;
      options.replaceChildren(
        ...known.map((value) => html("option", { value: name === "cost" ? `${value}.` : value })),
      );
    }
    this.lose.value = question.lose ?? "all";
    this.seconds.value = String(question.timeLimit ?? "");
    this.protectRow = question.protectRow ?? [];
    this.rows.replaceChildren(...this.protectRow.map((row) => this.drawRow(row)));
    const parts = this.inputs.flatMap(({ name, input }) => (input.value ? `${name} ${input.value}` : []));
    if (question.lose === "any") parts.push("lose any");
    this.digest.textContent = [...parts, ...this.protectRow.map((row) => `protect ${row}`)].join("; ");
  }

  private drawRow(row: string): HTMLElement {
    const release = (): void => {
      this.protectRow = this.protectRow.filter((other) => other !== row);
      this.onSolve();
    };
    return html("p", {}, `Protected: ${row} `, button("Release", release, { class: "link" }));
  }
}

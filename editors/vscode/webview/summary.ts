// The result in one sentence, how good it is, and what the solver noticed on the way.
import type { PanelState, SolutionHead } from "../src/panel/messages";
import type { Input, Notice } from "../src/protocol";
import { button, html } from "./dom";
import { send } from "./host";
import { formatCount, formatNumber, formatShare } from "./numbers";
import { fileName } from "./paths";

export class SummaryView {
  readonly element = html("section", { class: "summary", "aria-live": "polite" });
  private readonly longer = button("Search longer", () => send({ type: "searchLonger" }), { class: "link" });
  private drawn?: string;

  update({ solution, activity, changed }: PanelState): void {
    this.element.hidden = !solution;
    this.element.classList.toggle("outdated", Boolean(changed));
    this.longer.hidden = Boolean(solution?.optimal) || Boolean(changed) || activity?.title === "Solving";
    if (!solution || solution.resultId === this.drawn) return;
    this.drawn = solution.resultId;
    this.element.replaceChildren(
      html("p", { class: "sentence" }, solution.summary),
      html("p", { class: solution.optimal ? "quality optimal" : "quality" }, solution.quality, " ", this.longer),
      ...(solution.side_effects ?? []).map(({ query, answers, removed }) =>
        html(
          "p",
          { class: "side-effect" },
          `${query} loses ${formatCount(removed)} of ${formatCount(answers)} (${formatShare(removed, answers)}).`,
        ),
      ),
      ...solution.notices.map(drawNotice),
      drawInputs(solution),
    );
  }
}

function drawNotice({ severity, message, path, line }: Notice): HTMLElement {
  const place = [path && fileName(path), line].filter(Boolean).join(":");
  return html("p", { class: `notice ${severity}` }, place ? `${place}: ${message}` : message);
}

function drawInputs({ inputs, relations }: SolutionHead): HTMLElement {
  const row = (tag: "th" | "td", cells: string[]): HTMLElement =>
    html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  const rows = inputs.map((input, index) => {
    // The count is the relation's, so it stands beside the first of its inputs.
    const isFirst = inputs[index - 1]?.relation !== input.relation;
    const unjoined = isFirst ? relations.find(({ name }) => name === input.relation)?.unjoined : undefined;
    const counts = [input.rows, input.duplicates, unjoined].map((count) =>
      count === undefined ? "" : formatNumber(count),
    );
    return row("td", [input.relation, fileName(input.source), ...counts, dialect(input)]);
  });
  const titles = row("th", ["Relation", "Source", "Rows", "Duplicates", "Unjoined", "Read as"]);
  return html("details", {}, html("summary", {}, "How the data was read"), html("table", {}, titles, ...rows));
}

function dialect({ header, delimiter, encoding }: Input): string {
  if (delimiter === undefined) return "";
  return [header ? "header" : "no header", `delimiter ${JSON.stringify(delimiter)}`, encoding].join(", ");
}

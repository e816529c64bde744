// The columns of the table of deletions: their titles, widths and cells.
import type { ColumnId, Row, SolutionHead } from "../src/panel/messages";
import { html } from "./dom";
import { formatCount, formatNumber, formatShare } from "./numbers";
import { fileName } from "./paths";

const linesShown = 2;

export interface Column {
  id: ColumnId;
  title: string;
  width: string;
  draw: (row: Row) => HTMLElement;
}

function cell(kind: string, title: string, ...content: (Node | string)[]): HTMLElement {
  return html("span", { class: kind, role: "gridcell", title }, ...content);
}

/** Of one relation, each value has a column. Of all together, they share one, and carry their names. */
export function columnsOf({ relations, answers }: SolutionHead, shown: string): Column[] {
  const namesOf = (relation: string): string[] => relations.find(({ name }) => name === relation)?.columns ?? [];
  const named = ({ relation, values }: Row): HTMLElement[] =>
    values.map((value, at) => html("bdi", { "data-name": namesOf(relation)[at] ?? "" }, value));
  const values: Column[] = shown
    ? namesOf(shown).map((name, at) => ({
        id: at,
        title: name || `Column ${at + 1}`,
        width: "minmax(3em, 3fr)",
        draw: ({ values }) => cell("values", values[at] ?? "", html("bdi", {}, values[at] ?? "")),
      }))
    : [
        {
          id: "relation",
          title: "Relation",
          width: "minmax(4em, 2fr)",
          draw: ({ relation }) => cell("relation", relation, relation),
        },
        {
          id: "values",
          title: "Values",
          width: "minmax(4em, 6fr)",
          draw: (row) => cell("values", row.values.join(", "), ...named(row)),
        },
      ];
  const drawShare = ({ share }: Row): HTMLElement =>
    cell(
      "share",
      share ? `${formatShare(share, answers)} of the whole goes with this row alone` : "",
      share ? formatCount(share) : "",
    );
  return [
    ...values,
    { id: "share", title: "Share", width: "minmax(5.5em, 2fr)", draw: drawShare },
    { id: "source", title: "Source", width: "minmax(5em, 4fr)", draw: drawSource },
  ];
}

function drawSource({ source, rows, uri, key, other_sources: others = [] }: Row): HTMLElement {
  if (!uri)
    return cell(
      "source",
      source,
      key
        ? Object.entries(key)
            .map((pair) => pair.join(" "))
            .join(", ")
        : fileName(source),
    );
  const count = others.reduce((sum, other) => sum + other.rows.length, rows.length);
  const unlisted = count - Math.min(rows.length, linesShown);
  const more = unlisted > 0 ? ` +${formatNumber(unlisted)}` : "";
  const hint = count > 1 ? `: ${formatNumber(count)} equal rows. Open it again for the next one.` : "";
  return cell("source", source + hint, `${fileName(source)}:${rows.slice(0, linesShown).join(", ")}${more}`);
}

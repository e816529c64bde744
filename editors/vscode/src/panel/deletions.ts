// The deletions of one solution, filtered, sorted and cut into pages.
import { basename } from "node:path";
import type { Deletion, Origin } from "../protocol";
import { pageSize, type ColumnId, type Page, type PageRequest, type View } from "./messages";

export class Deletions {
  private shown?: { view: string; indices: number[] };
  private visit = { index: -1, turn: 0 };

  constructor(readonly all: Deletion[]) {}

  page(request: PageRequest): Page {
    const indices = this.arranged(request.view);
    const rows = indices.slice(request.start, request.start + pageSize).flatMap((index) => {
      const deletion = this.all[index];
      return deletion ? { ...deletion, index } : [];
    });
    return { ...request, matches: indices.length, rows };
  }

  /** Equal rows are one tuple, so asking for a deletion again gives its next row. */
  nextPlace(index: number): { uri: string; line: number } | undefined {
    const deletion = this.all[index];
    const places = (deletion ? originsOf(deletion) : []).flatMap(({ uri, rows }) =>
      uri ? rows.map((line) => ({ uri, line })) : [],
    );
    const turn = this.visit.index === index ? this.visit.turn + 1 : 0;
    this.visit = { index, turn };
    return places[turn % places.length];
  }

  /** The relations that lose something, the one with the most deletions first. */
  losing(): string[] {
    const counts = new Map<string, number>();
    for (const { relation } of this.all) counts.set(relation, (counts.get(relation) ?? 0) + 1);
    return [...counts].sort((a, b) => b[1] - a[1]).map(([relation]) => relation);
  }

  private arranged(view: View): number[] {
    if (this.shown?.view === JSON.stringify(view)) return this.shown.indices;
    const words = view.filter.toLowerCase().split(/\s+/).filter(Boolean);
    const hasWords = ({ relation, values, source }: Deletion): boolean => {
      const text = `${relation} ${values.join(" ")} ${basename(source)}`.toLowerCase();
      return words.every((word) => text.includes(word));
    };
    const keyed = this.all.flatMap((deletion, index) =>
      (!view.relation || deletion.relation === view.relation) && (words.length === 0 || hasWords(deletion))
        ? { index, ...sortKey(deletion, view.sort) }
        : [],
    );
    // Numbers by value, and then texts. Two numbers that one double stands for fall back on their digits.
    const sign = view.descending ? -1 : 1;
    keyed.sort((a, b) => sign * (a.number - b.number || collator.compare(a.text, b.text)));
    this.shown = { view: JSON.stringify(view), indices: keyed.map(({ index }) => index) };
    return this.shown.indices;
  }
}

const collator = new Intl.Collator("en", { numeric: true });

function sortKey(
  { relation, values, share, source, rows }: Deletion,
  column: ColumnId,
): { number: number; text: string } {
  if (column === "source") return { number: 0, text: `${source}:${rows[0] ?? 0}` };
  const text = typeof column === "number" ? values[column] : { relation, values: values.join(" "), share }[column];
  return { number: /^-?\d+(\.\d+)?$/.test(text ?? "") ? Number(text) : Infinity, text: text ?? "" };
}

function originsOf(deletion: Deletion): Origin[] {
  return [deletion, ...(deletion.other_sources ?? [])];
}

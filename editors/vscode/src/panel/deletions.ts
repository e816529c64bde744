// The deletions of one solution, filtered and cut into pages.
import { basename } from "node:path";
import type { Deletion, Origin } from "../protocol";
import { pageSize, type Page, type PageRequest } from "./messages";

export class Deletions {
  private filtered?: { filter: string; indices: number[] };
  private visit = { index: -1, turn: 0 };

  constructor(private readonly all: Deletion[]) {}

  page(request: PageRequest): Page {
    const indices = this.matching(request.filter);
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

  private matching(filter: string): number[] {
    if (this.filtered?.filter !== filter) {
      const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
      const matches = ({ relation, values, source }: Deletion): boolean => {
        const text = `${relation} ${values.join(" ")} ${basename(source)}`.toLowerCase();
        return words.every((word) => text.includes(word));
      };
      const indices: number[] = [];
      this.all.forEach((deletion, index) => {
        if (words.length === 0 || matches(deletion)) indices.push(index);
      });
      this.filtered = { filter, indices };
    }
    return this.filtered.indices;
  }
}

function originsOf(deletion: Deletion): Origin[] {
  return [deletion, ...(deletion.other_sources ?? [])];
}

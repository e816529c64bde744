// The table of deletions. Only the rows in sight exist, and they are fetched a page at a time.
import { pageSize, type Page, type PanelState, type Row } from "../src/panel/messages";
import { html, onKeys, setAttributes } from "./dom";
import { send } from "./host";
import { clamp, formatNumber } from "./numbers";
import { fileName } from "./paths";

/** As in table.css. */
const rowHeight = 24;
/** Browsers cap an element's height; past this, a pixel of scrolling stands for more. */
const maxScroll = 8_000_000;
const linesShown = 2;

export class TableView {
  private readonly count = html("span", { class: "count muted", role: "status" });
  private readonly filter = html("input", { type: "search", placeholder: "Filter", "aria-label": "Filter deletions" });
  private readonly head = html(
    "div",
    { class: "row head", role: "row", "aria-rowindex": 1 },
    ...["Relation", "Tuple", "Source"].map((title) => html("span", { role: "columnheader" }, title)),
  );
  private readonly body = html("div", { role: "rowgroup" });
  private readonly window = html("div", { class: "window" }, this.head, this.body);
  private readonly track = html("div", {}, this.window);
  private readonly grid = html(
    "div",
    { class: "table", role: "grid", tabindex: 0, "aria-label": "Deletions. Enter opens the row in its file." },
    this.track,
  );
  readonly element = html(
    "section",
    { class: "deletions" },
    html("div", { class: "bar" }, html("h2", {}, "Deletions"), this.count, this.filter),
    this.grid,
  );
  /** By first row. A page that is on its way is empty. */
  private readonly pages = new Map<number, Row[]>();
  private solution = 0;
  private total = 0;
  private matches = 0;
  private active = 0;

  constructor() {
    new ResizeObserver(() => this.draw()).observe(this.grid);
    this.grid.addEventListener("scroll", () => this.draw());
    this.filter.addEventListener("input", () => this.reset());
    onKeys(this.filter, { ArrowDown: () => this.grid.focus(), Enter: () => this.grid.focus() });
    // Rows are replaced as pages arrive, so a click is placed by its position and not by its target.
    this.grid.addEventListener("pointerup", (event) => {
      const { top, bottom, right } = this.body.getBoundingClientRect();
      const onRow = event.clientY >= top && event.clientY < bottom && event.clientX < right;
      if (event.button !== 0 || !onRow || !getSelection()?.isCollapsed) return;
      this.moveTo(this.first + Math.floor((event.clientY - top) / rowHeight));
      this.open();
    });
    onKeys(this.grid, {
      ArrowUp: () => this.moveTo(this.active - 1),
      ArrowDown: () => this.moveTo(this.active + 1),
      PageUp: () => this.moveTo(this.active - this.inSight),
      PageDown: () => this.moveTo(this.active + this.inSight),
      Home: () => this.moveTo(0),
      End: () => this.moveTo(Infinity),
      Enter: () => this.open(),
      " ": () => this.open(),
    });
  }

  update({ solution }: PanelState): void {
    this.element.hidden = !solution?.deletionCount;
    if (!solution || solution.id === this.solution) return;
    this.solution = solution.id;
    this.total = this.matches = solution.deletionCount;
    this.filter.value = "";
    this.reset();
  }

  receive(page: Page): void {
    if (page.solution !== this.solution || page.filter !== this.filter.value) return;
    this.pages.set(page.start, page.rows);
    this.matches = page.matches;
    this.draw();
  }

  /** The whole rows that fit below the header. */
  private get inSight(): number {
    return Math.max(1, Math.floor(this.grid.clientHeight / rowHeight) - 1);
  }

  private get outOfSight(): number {
    return Math.max(0, this.matches - this.inSight);
  }

  private get pixelsPerRow(): number {
    return Math.min(rowHeight, maxScroll / this.outOfSight);
  }

  private get first(): number {
    return Math.min(Math.round(this.grid.scrollTop / this.pixelsPerRow), this.outOfSight);
  }

  private reset(): void {
    this.pages.clear();
    this.active = this.grid.scrollTop = 0;
    this.rowAt(0);
    this.draw();
  }

  private rowAt(position: number): Row | undefined {
    const start = position - (position % pageSize);
    if (!this.pages.has(start)) {
      this.pages.set(start, []);
      send({ type: "page", request: { solution: this.solution, filter: this.filter.value, start } });
    }
    return this.pages.get(start)?.[position - start];
  }

  private moveTo(position: number): void {
    this.active = clamp(position, 0, this.matches - 1);
    this.grid.scrollTop = clamp(this.first, this.active - this.inSight + 1, this.active) * this.pixelsPerRow;
    this.draw();
  }

  private open(): void {
    const row = this.rowAt(this.active);
    if (row) send({ type: "openDeletion", index: row.index });
  }

  private draw(): void {
    const { clientHeight } = this.grid;
    if (clientHeight === 0) return;
    this.window.style.height = `${clientHeight}px`;
    this.track.style.height = `${clientHeight + this.outOfSight * this.pixelsPerRow}px`;
    const { first } = this;
    const length = Math.min(this.inSight + 1, this.matches - first);
    this.body.replaceChildren(...Array.from({ length }, (_, offset) => this.drawRow(first + offset)));
    setAttributes(this.grid, { "aria-rowcount": this.matches + 1, "aria-activedescendant": `row-${this.active}` });
    const total = formatNumber(this.total);
    const count = this.matches === this.total ? total : `${formatNumber(this.matches)} of ${total}`;
    if (this.count.textContent !== count) this.count.textContent = count;
  }

  private drawRow(position: number): HTMLElement {
    const row = this.rowAt(position);
    return html(
      "div",
      {
        id: `row-${position}`,
        class: "row",
        role: "row",
        "aria-rowindex": position + 2,
        "aria-selected": String(position === this.active),
      },
      ...(row ? drawCells(row) : []),
    );
  }
}

function drawCells({ relation, values, source, rows, other_sources: others = [] }: Row): HTMLElement[] {
  const cell = (kind: string, title: string, ...content: (Node | string)[]): HTMLElement =>
    html("span", { class: kind, role: "gridcell", title }, ...content);
  const count = others.reduce((sum, other) => sum + other.rows.length, rows.length);
  const unlisted = count - Math.min(rows.length, linesShown);
  const more = unlisted > 0 ? ` +${formatNumber(unlisted)}` : "";
  const place = `${fileName(source)}:${rows.slice(0, linesShown).join(", ")}${more}`;
  const hint = count > 1 ? `: ${formatNumber(count)} equal rows. Open it again for the next one.` : "";
  return [
    cell("relation", relation, relation),
    cell("values", values.join(", "), ...values.map((value) => html("bdi", {}, value))),
    cell("source", source + hint, place),
  ];
}

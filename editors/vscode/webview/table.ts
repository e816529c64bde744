// The table of deletions. Only the rows in sight exist, and they are fetched a page at a time.
import { pageSize, type Page, type PanelState, type Row, type SolutionHead, type View } from "../src/panel/messages";
import { columnsOf, type Column } from "./columns";
import { button, html, onKeys, setAttributes } from "./dom";
import { send } from "./host";
import { clamp, formatNumber } from "./numbers";

/** As in table.css. */
const rowHeight = 24;
/** Browsers cap an element's height; past this, a pixel of scrolling stands for more. */
const maxScroll = 8_000_000;
const protectWidth = 56;

export class TableView {
  private readonly count = html("span", { class: "count muted", role: "status" });
  private readonly filter = html("input", { type: "search", placeholder: "Filter", "aria-label": "Filter deletions" });
  private readonly relation = html("select", { "aria-label": "Relation" });
  private readonly head = html("div", { class: "row head", role: "row", "aria-rowindex": 1 });
  private readonly body = html("div", { role: "rowgroup" });
  private readonly window = html("div", { class: "window" }, this.head, this.body);
  private readonly track = html("div", {}, this.window);
  private readonly grid = html(
    "div",
    { class: "table", role: "grid", tabindex: 0, "aria-label": "Deletions. Enter opens the row, and P protects it." },
    this.track,
  );
  readonly element = html(
    "section",
    { class: "deletions" },
    html("div", { class: "bar" }, html("h2", {}, "Deletions"), this.relation, this.count, this.filter),
    this.grid,
  );
  /** By first row. A page that is on its way is empty. */
  private readonly pages = new Map<number, Row[]>();
  private solution?: SolutionHead;
  private view: View = { relation: "", filter: "", sort: "share", descending: true };
  private columns: Column[] = [];
  private matches = 0;
  private active = 0;

  constructor() {
    new ResizeObserver(() => this.draw()).observe(this.grid);
    this.grid.addEventListener("scroll", () => this.draw());
    this.filter.addEventListener("input", () => this.show({ filter: this.filter.value }));
    this.relation.addEventListener("change", () =>
      this.show({ relation: this.relation.value, sort: "share", descending: true }),
    );
    onKeys(this.filter, { ArrowDown: () => this.grid.focus(), Enter: () => this.grid.focus() });
    // Rows are replaced as pages arrive, so a click is placed by its position and not by its target.
    this.grid.addEventListener("pointerup", (event) => {
      const { top, bottom, right } = this.body.getBoundingClientRect();
      const onRow = event.clientY >= top && event.clientY < bottom && event.clientX < right;
      if (event.button !== 0 || !onRow || !getSelection()?.isCollapsed) return;
      this.moveTo(this.first + Math.floor((event.clientY - top) / rowHeight));
      this.act(event.clientX > right - protectWidth ? "protect" : "openDeletion");
    });
    // The titles are buttons, whose keys are their own.
    this.head.addEventListener("keydown", (event) => event.stopPropagation());
    onKeys(this.grid, {
      ArrowUp: () => this.moveTo(this.active - 1),
      ArrowDown: () => this.moveTo(this.active + 1),
      PageUp: () => this.moveTo(this.active - this.inSight),
      PageDown: () => this.moveTo(this.active + this.inSight),
      Home: () => this.moveTo(0),
      End: () => this.moveTo(Infinity),
      Enter: () => this.act("openDeletion"),
      " ": () => this.act("openDeletion"),
      p: () => this.act("protect"),
    });
  }

  update({ solution }: PanelState): void {
    this.element.hidden = !solution?.deletionCount;
    if (!solution || solution.resultId === this.solution?.resultId) return;
    this.solution = solution;
    this.matches = solution.deletionCount;
    const choices = solution.losing.length > 1 ? ["", ...solution.losing] : solution.losing;
    this.relation.replaceChildren(...choices.map((value) => html("option", { value }, value || "All relations")));
    this.filter.value = "";
    this.show({ relation: this.relation.value, filter: "", sort: "share", descending: true });
  }

  receive(page: Page): void {
    if (page.resultId !== this.solution?.resultId || JSON.stringify(page.view) !== JSON.stringify(this.view)) return;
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

  private show(changes: Partial<View>): void {
    if (!this.solution) return;
    this.view = { ...this.view, ...changes };
    this.columns = columnsOf(this.solution, this.view.relation);
    this.grid.style.setProperty("--columns", this.columns.map(({ width }) => width).join(" "));
    const hadFocus = this.head.contains(document.activeElement);
    this.head.replaceChildren(...this.columns.map((column) => this.drawTitle(column)));
    if (hadFocus) this.head.querySelector<HTMLElement>("[aria-sort] button")?.focus();
    this.pages.clear();
    this.active = this.grid.scrollTop = 0;
    this.rowAt(0);
    this.draw();
  }

  private rowAt(position: number): Row | undefined {
    const start = position - (position % pageSize);
    if (!this.pages.has(start)) {
      this.pages.set(start, []);
      send({ type: "page", request: { resultId: this.solution?.resultId ?? "", view: this.view, start } });
    }
    return this.pages.get(start)?.[position - start];
  }

  private moveTo(position: number): void {
    this.active = clamp(position, 0, this.matches - 1);
    this.grid.scrollTop = clamp(this.first, this.active - this.inSight + 1, this.active) * this.pixelsPerRow;
    this.draw();
  }

  private act(type: "openDeletion" | "protect"): void {
    const row = this.rowAt(this.active);
    if (row) send({ type, index: row.index });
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
    const total = this.solution?.deletionCount ?? 0;
    const count = (this.matches === total ? "" : `${formatNumber(this.matches)} of `) + formatNumber(total);
    if (this.count.textContent !== count) this.count.textContent = count;
  }

  private drawTitle({ id, title }: Column): HTMLElement {
    const { sort, descending } = this.view;
    const order = { "aria-sort": descending ? "descending" : "ascending" };
    const resort = (): void => this.show({ sort: id, descending: id === sort ? !descending : id === "share" });
    const attributes = { role: "columnheader", class: id === "share" ? "share" : "", ...(id === sort ? order : {}) };
    return html("span", attributes, button(title, resort, { class: "link", title: `Sort by ${title}` }));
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
      ...(row
        ? [
            ...this.columns.map(({ draw }) => draw(row)),
            html("span", { class: "protect", title: "Never delete this row, and solve again" }, "Protect"),
          ]
        : []),
    );
  }
}

// The curve as a control: point at it or move along it with the keys, then click or press Enter to solve.
import type { PanelState } from "../src/panel/messages";
import type { Curve, CurvePoint } from "../src/protocol";
import { button, html, onKeys, setAttributes, svg } from "./dom";
import { send } from "./host";
import { clamp, formatCount, formatNumber, formatShare } from "./numbers";
import { Plot, type Marked } from "./plot";

export class CurveView {
  private readonly title = html("h2");
  private readonly drawing = svg("g");
  private readonly cursor = svg("g", { class: "cursor" });
  private readonly control = html(
    "div",
    { class: "plot", role: "slider", tabindex: 0, "aria-label": "Answers removed against cost. Enter solves." },
    svg("svg", { "aria-hidden": "true" }, this.drawing, this.cursor),
  );
  private readonly placeholder = html("div", { class: "placeholder" });
  private readonly plotButton = button("Plot the curve", () => send({ type: "plot" }));
  private readonly readout = html("span", { class: "readout muted" });
  private readonly legend = html("span", { class: "legend muted" }, "where the best may lie");
  readonly element = html(
    "section",
    { class: "curve" },
    html("div", { class: "bar" }, this.title, this.readout),
    this.control,
    this.placeholder,
    this.legend,
  );
  private curve?: Curve;
  private marked?: Marked;
  private plot?: Plot;
  private index = 0;
  private pointing = false;

  constructor() {
    const { control } = this;
    new ResizeObserver(() => this.draw()).observe(control);
    const follow = (event: MouseEvent): void =>
      this.moveTo(this.plot?.pointAt(event.clientX - control.getBoundingClientRect().left) ?? 0);
    control.addEventListener("pointermove", follow);
    control.addEventListener("click", (event) => {
      follow(event);
      this.solve();
    });
    control.addEventListener("focus", () => this.moveTo(this.index));
    for (const type of ["pointerleave", "blur"]) {
      control.addEventListener(type, () => {
        this.pointing = false;
        this.drawCursor();
      });
    }
    const step = (count: number) => () => this.moveTo(this.index + count);
    onKeys(control, {
      ...{ ArrowLeft: step(-1), ArrowDown: step(-1), PageDown: step(-20), Home: step(-Infinity) },
      ...{ ArrowRight: step(1), ArrowUp: step(1), PageUp: step(20), End: step(Infinity) },
      Enter: () => this.solve(),
      " ": () => this.solve(),
    });
  }

  update({ curve, solution, activity }: PanelState): void {
    this.curve = curve?.points.length ? curve : undefined;
    this.marked = solution;
    this.title.textContent = `${{ answers: "Answers", rows: "Rows", sum: "Amount" }[curve?.measure ?? "answers"]} removed`;
    if (!this.pointing) {
      this.index = Math.max(0, curve?.points.findLastIndex(({ cost }) => cost <= (solution?.cost ?? 0)) ?? 0);
    }
    this.element.classList.toggle("alone", !solution);
    this.control.hidden = !this.curve;
    this.placeholder.hidden = !this.control.hidden;
    this.legend.hidden = curve?.points.every(({ optimal }) => optimal) ?? true;
    const empty = curve?.answers === "0" ? "The query has no answers." : "No deletion removes an answer.";
    this.placeholder.replaceChildren(curve ? empty : activity ? "The curve comes next." : this.plotButton);
    this.draw();
  }

  private get point(): CurvePoint | undefined {
    return this.curve?.points[this.index];
  }

  private solve(): void {
    if (this.point) send({ type: "solveFor", k: this.point.removed });
  }

  private moveTo(index: number): void {
    this.index = clamp(index, 0, (this.curve?.points.length ?? 1) - 1);
    this.pointing = true;
    this.drawCursor();
  }

  private draw(): void {
    const { clientWidth, clientHeight } = this.control;
    this.plot =
      this.curve && clientWidth > 120 ? new Plot(this.curve, this.marked, clientWidth, clientHeight) : undefined;
    this.drawing.replaceChildren(...(this.plot?.draw() ?? []));
    this.drawCursor();
  }

  private drawCursor(): void {
    const { curve, plot, point } = this;
    this.cursor.replaceChildren(...(plot && point && this.pointing ? plot.drawCursor(point) : []));
    if (!curve || !point) {
      this.readout.textContent = "";
      return;
    }
    const text = describe(point, curve);
    this.readout.textContent = this.pointing ? text : "Click a point to solve for it";
    setAttributes(this.control, {
      "aria-valuemin": 0,
      "aria-valuemax": curve.points.at(-1)?.cost ?? 0,
      "aria-valuenow": point.cost,
      "aria-valuetext": text,
    });
  }
}

function describe({ cost, removed, removed_bound: bound }: CurvePoint, { answers }: Curve): string {
  const text = `Cost ${formatNumber(cost)} removes ${formatCount(removed)} (${formatShare(removed, answers)})`;
  return bound !== removed ? `${text}; the best at most ${formatCount(bound)}` : text;
}

// Draws a curve: cost across, the share of answers removed up.
import type { Curve, CurvePoint, Solution } from "../src/protocol";
import { svg } from "./dom";
import { formatCount, formatTick, share, ticks } from "./numbers";

const margin = { top: 10, right: 16, bottom: 36, left: 42 };

export type Marked = Pick<Solution, "k" | "cost" | "removed">;

export class Plot {
  private readonly maxCost: number;

  constructor(
    private readonly curve: Curve,
    private readonly marked: Marked | undefined,
    private readonly width: number,
    private readonly height: number,
  ) {
    this.maxCost = Math.max(curve.points.at(-1)?.cost ?? 1, marked?.cost ?? 0);
  }

  draw(): SVGElement[] {
    const { points } = this.curve;
    const found = this.outline((point) => point.removed);
    const shapes = [
      svg("polygon", { class: "area", points: `${found.join(" ")} ${this.x(this.maxCost)},${this.y(0)}` }),
      svg("polyline", { class: "line", points: found.join(" ") }),
    ];
    if (points.some(({ optimal }) => !optimal)) {
      const bound = this.outline((point) => point.removed_bound);
      shapes.unshift(svg("polygon", { class: "band", points: [...bound, ...found.toReversed()].join(" ") }));
    }
    const dots = points.length <= this.width / 12 ? points.map((point) => this.dot(point, "point", 2.5)) : [];
    return [...this.axes(), ...shapes, ...dots, ...this.mark()];
  }

  drawCursor(point: CurvePoint): SVGElement[] {
    const x = this.x(point.cost);
    return [svg("line", { x1: x, x2: x, y1: this.y(0), y2: this.y(1) }), this.dot(point, "", 4.5)];
  }

  /** The index of the point nearest to this many pixels from the left. */
  pointAt(x: number): number {
    const distances = this.curve.points.map(({ cost }) => Math.abs(this.x(cost) - x));
    return distances.indexOf(Math.min(...distances));
  }

  private x(cost: number): number {
    return margin.left + (cost / this.maxCost) * (this.width - margin.left - margin.right);
  }

  private y(fraction: number): number {
    return margin.top + (1 - fraction) * (this.height - margin.top - margin.bottom);
  }

  private level(count: string): number {
    return this.y(share(count, this.curve.answers));
  }

  /** A full curve is a staircase. What lies between the points of a thinned one is not known. */
  private outline(count: (point: CurvePoint) => string): string[] {
    const thinned = (this.curve.totalPoints ?? 0) > this.curve.points.length;
    let y = this.y(0);
    const corners = [`${this.x(0)},${y}`];
    for (const point of this.curve.points) {
      if (!thinned) corners.push(`${this.x(point.cost)},${y}`);
      y = this.level(count(point));
      corners.push(`${this.x(point.cost)},${y}`);
    }
    return [...corners, `${this.x(this.maxCost)},${y}`];
  }

  private dot({ cost, removed }: Omit<Marked, "k">, kind: string, radius: number): SVGElement {
    return svg("circle", { class: kind, cx: this.x(cost), cy: this.level(removed), r: radius });
  }

  private axes(): SVGElement[] {
    const [left, right] = [this.x(0), this.x(this.maxCost)];
    const levels = [0, 25, 50, 75, 100].flatMap((percent) => {
      const y = this.y(percent / 100);
      return [
        svg("line", { class: percent === 0 ? "axis" : "grid", x1: left, x2: right, y1: y, y2: y }),
        svg("text", { x: left - 7, y: y + 4, "text-anchor": "end" }, `${percent}%`),
      ];
    });
    const whole = this.curve.points.every(({ cost }) => Number.isInteger(cost));
    const costs = ticks(this.maxCost, (right - left) / 60, whole ? 1 : 0).flatMap((cost) => {
      const x = this.x(cost);
      return [
        svg("line", { class: "axis", x1: x, x2: x, y1: this.y(0), y2: this.y(0) + 4 }),
        svg("text", { x, y: this.y(0) + 17, "text-anchor": "middle" }, formatTick(cost, this.maxCost)),
      ];
    });
    const title = svg("text", { x: (left + right) / 2, y: this.height - 3, "text-anchor": "middle" }, "cost");
    return [...levels, ...costs, title];
  }

  private mark(): SVGElement[] {
    if (!this.marked) return [];
    const y = this.level(this.marked.k);
    const [left, right] = [this.x(0), this.x(this.maxCost)];
    // The curve crosses the line at the solution, so the label goes to the end that is further from there.
    const side =
      this.marked.cost > this.maxCost / 2
        ? { x: left + 6, "text-anchor": "start" }
        : { x: right - 6, "text-anchor": "end" };
    const labelY = share(this.marked.k, this.curve.answers) > 0.2 ? y + 16 : y - 7;
    const label = `k = ${formatCount(this.marked.k)}`;
    return [
      svg("line", { class: "goal", x1: left, x2: right, y1: y, y2: y }),
      svg("text", { class: "goal", y: labelY, ...side }, label),
      this.dot(this.marked, "solution", 5),
    ];
  }
}

// What is under way, what went wrong, and whether the result is out of date.
import type { PanelState } from "../src/panel/messages";
import { button, html } from "./dom";
import { send } from "./host";

export class Banners {
  private readonly progress = html("progress", { max: 100, "aria-label": "Progress" });
  private readonly activityText = html("span");
  private readonly activity = html(
    "div",
    { class: "activity" },
    this.progress,
    this.activityText,
    button("Stop and keep", () => send({ type: "stop" }), { class: "link" }),
    button("Cancel", () => send({ type: "cancel" }), { class: "link" }),
  );
  private readonly cancelled = html("div", { class: "activity", role: "status" }, "Cancelled.");
  private readonly failureText = html("span");
  private readonly showFailure = button("Show", () => send({ type: "openFailure" }));
  private readonly failure = html("div", { class: "banner error", role: "alert" }, this.failureText, this.showFailure);
  private readonly staleText = html("span");
  private readonly stale = html(
    "div",
    { class: "banner stale", role: "status" },
    this.staleText,
    button("Update", () => send({ type: "refresh" })),
  );
  /** These sit beside the tabs, so that the curve stays where it is while a click on it is solved. */
  readonly inline = html("div", { class: "inline" }, this.activity, this.cancelled);
  readonly element = html("div", { class: "banners" }, this.failure, this.stale);

  update({ activity, failure, cancelled, changed, solution, curve, explanation }: PanelState): void {
    this.activity.hidden = !activity;
    this.activityText.textContent = [activity?.title, activity?.message].filter(Boolean).join(": ");
    if (activity?.percentage) this.progress.value = activity.percentage;
    else this.progress.removeAttribute("value");
    this.cancelled.hidden = !cancelled;
    this.failure.hidden = !failure;
    this.failureText.textContent = failure?.message ?? "";
    this.showFailure.hidden = !failure?.location;
    this.staleText.textContent = `Out of date: ${changed} has changed since this result was found.`;
    this.stale.hidden = !changed || !(solution ?? curve ?? explanation);
  }
}

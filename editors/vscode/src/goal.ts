// What may be typed for k. The panel uses this too, so it imports nothing.

export const goalPrompt = "How much must go: a number, a percentage such as 50%, or all";

/** Drops spaces, and the commas of a count that was copied from the panel. */
export function tidyGoal(text: string): string {
  const goal = text.trim().toLowerCase().replace(/\s+%$/, "%");
  return /^\d{1,3}(,\d{3})+(\.\d+)?$/.test(goal) ? goal.replaceAll(",", "") : goal;
}

export function goalProblem(text: string): string | undefined {
  const goal = tidyGoal(text);
  if (!/^(all|\d+(\.\d+)?%?)$/.test(goal)) return "Type a number, a percentage such as 50%, or all.";
  return goal.endsWith("%") && parseFloat(goal) > 100 ? "A percentage can be at most 100%." : undefined;
}

export function amountProblem(text: string): string | undefined {
  return /^\d+(\.\d+)?$/.test(tidyGoal(text)) ? undefined : "Type a number, such as 12 or 12.50.";
}

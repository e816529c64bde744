// What the extension and the panel's page say to each other.
import type { Curve, Deletion, Explanation, Location, Solution } from "../protocol";

export type Tab = "solution" | "tree";

/** The deletions stay in the extension, and the page asks for those in sight. */
export interface SolutionHead extends Omit<Solution, "deletions"> {
  /** Differs for each solve. */
  id: number;
  /** k as it was typed. */
  goal: string;
  deletionCount: number;
}

export interface Activity {
  title: string;
  message?: string;
  percentage?: number;
}

export interface PanelState {
  query: string;
  file: string;
  explanation?: Explanation;
  solution?: SolutionHead;
  curve?: Curve;
  activity?: Activity;
  failure?: { message: string; location?: Location };
  cancelled: boolean;
  /** The query file has changed since the results were found. */
  stale: boolean;
}

export interface Row extends Deletion {
  /** Among all the deletions, whatever the filter. */
  index: number;
}

export interface PageRequest {
  solution: number;
  filter: string;
  start: number;
}

export interface Page extends PageRequest {
  matches: number;
  rows: Row[];
}

export const pageSize = 200;

export type ToPage = { type: "state"; state: PanelState } | { type: "tab"; tab: Tab } | { type: "page"; page: Page };

export type FromPage =
  | { type: "ready" | "cancel" | "plot" | "refresh" | "export" | "openFailure" }
  | { type: "solve"; k: string }
  | { type: "page"; request: PageRequest }
  | { type: "openDeletion"; index: number };

// What the extension and the panel's page say to each other.
import type { Curve, Deletion, Explanation, Location, Question, Solution } from "../protocol";

export type Tab = "solution" | "tree";

/** The deletions stay in the extension, and the page asks for those in sight. */
export interface SolutionHead extends Omit<Solution, "deletions"> {
  /** The relations that lose something, the one with the most deletions first. */
  losing: string[];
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
  /** As it was last asked; at first, as the query's comments have it. */
  question: Question;
  /** The names that a question can use. */
  names: { relations: string[]; queries: string[] };
  explanation?: Explanation;
  solution?: SolutionHead;
  curve?: Curve;
  activity?: Activity;
  failure?: { message: string; location?: Location };
  cancelled: boolean;
  /** The file that has changed since the results were found. */
  changed?: string;
}

export interface Row extends Deletion {
  /** Among all the deletions, whatever the filter. */
  index: number;
}

/** A column of the table: one of a deletion's values, by its place, or something about it. */
export type ColumnId = number | "relation" | "values" | "share" | "source";

/** Which deletions the table shows, and in which order. */
export interface View {
  /** Empty for all. */
  relation: string;
  filter: string;
  sort: ColumnId;
  descending: boolean;
}

export interface PageRequest {
  resultId: string;
  view: View;
  start: number;
}

export interface Page extends PageRequest {
  matches: number;
  rows: Row[];
}

export const pageSize = 200;

export type ToPage = { type: "state"; state: PanelState } | { type: "tab"; tab: Tab } | { type: "page"; page: Page };

export type FromPage =
  | { type: "ready" | "cancel" | "stop" | "searchLonger" | "plot" | "refresh" | "export" | "openFailure" }
  | { type: "solve" | "write"; question: Question }
  | { type: "solveFor"; k: string }
  | { type: "page"; request: PageRequest }
  | { type: "openDeletion" | "protect"; index: number };

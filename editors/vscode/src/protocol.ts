// The results of the server's commands, as docs/protocol.md describes them. Counts of answers are decimal
// strings, since they outgrow a double.

export type Verdict = "ptime" | "np-hard" | "unknown" | "unsupported";

interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

/** One query of one document: the argument of a code lens. */
export interface Subject {
  uri: string;
  query: string;
}

export interface QueryOutline {
  name: string;
  verdict: Verdict;
  reason: string;
  ranges: Range[];
}

export interface TreeNode {
  step: string;
  summary: string;
  /** At a stuck leaf, which relations make it hard. */
  hardness?: string;
  atoms: { relation: string; attributes: string[] }[];
  failures: { step: string; reason: string }[];
  children: TreeNode[];
}

export interface Explanation {
  verdict: Verdict;
  reason: string;
  tree?: TreeNode | null;
  text: string;
  svg: string;
}

/** The rows of one file that hold a tuple. */
export interface Origin {
  source: string;
  rows: number[];
  uri?: string;
}

export interface Deletion extends Origin {
  relation: string;
  values: string[];
  other_sources?: Origin[];
}

export interface Notice {
  severity: string;
  message: string;
  path?: string;
  line?: number;
}

/** How one input was read. Inline facts and SQLite tables have no dialect. */
export interface Input {
  relation: string;
  source: string;
  rows: number;
  duplicates: number;
  header?: boolean;
  delimiter?: string;
  encoding?: string;
}

export interface Solution {
  verdict: Verdict;
  answers: string;
  k: string;
  removed: string;
  cost: number;
  optimal: boolean;
  summary: string;
  quality: string;
  notices: Notice[];
  relations: { name: string; unjoined: number }[];
  inputs: Input[];
  deletions: Deletion[];
}

export interface CurvePoint {
  cost: number;
  removed: string;
  removed_bound: string;
  optimal: boolean;
}

export interface Curve {
  answers: string;
  points: CurvePoint[];
  /** Set if the points were thinned. */
  totalPoints?: number;
}

/** A result as the command line would print it. */
export interface Rendering {
  text: string;
  warnings: string[];
}

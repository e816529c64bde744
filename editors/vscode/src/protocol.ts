// The results of the server's commands, as docs/protocol.md describes them. Counts and sums are decimal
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

export interface TextEdit {
  range: Range;
  newText: string;
}

/** The fields of a solve that a `delprop:` comment can give too. */
export interface Question {
  k?: string;
  budget?: string;
  timeLimit?: number;
  lose?: string;
  only?: string[];
  protect?: string[];
  protectRow?: string[];
  cost?: string[];
  keep?: string[];
  spare?: string[];
}

export interface QueryOutline {
  name: string;
  verdict: Verdict;
  reason: string;
  ranges: Range[];
  relations: string[];
  question: Question;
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
  /** The places of `values` that hold a null. */
  nulls?: number[];
  /** What it removes by itself. */
  share?: string;
  key?: Record<string, string>;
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

/** A result that the server holds, and the files that it was read from. */
export interface Held {
  resultId: string;
  sourceUris: string[];
}

export interface Solution extends Held {
  verdict: Verdict;
  answers: string;
  k: string;
  removed: string;
  cost: number;
  optimal: boolean;
  summary: string;
  quality: string;
  notices: Notice[];
  relations: { name: string; columns: string[]; unjoined?: number }[];
  side_effects?: { query: string; answers: string; removed: string }[];
  inputs: Input[];
  deletions: Deletion[];
}

export interface CurvePoint {
  cost: number;
  removed: string;
  removed_bound: string;
  optimal: boolean;
}

export interface Curve extends Held {
  measure?: "answers" | "rows" | "sum";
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

export interface WholeRow {
  source: string;
  columns: string[];
  cells: (string | null)[];
}

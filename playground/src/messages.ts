// What the compiler and the workers answer. `compiler/src/` writes the JSON.

/** A start and an end, in an editor's offsets. */
export type Range = [number, number];

export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  range: Range;
  help: string | null;
  notes: { message: string; range: Range }[];
  counterexample: string | null;
}

/** The part of `solomonoff info --json` that the page shows. */
export interface Plan {
  stages: Stage[];
}

export interface Stage {
  file: string;
  line: number;
  cut: string | null;
  engine: string;
  reason: string;
  short_cut: string | null;
  states: number;
  transitions: number;
  table_bytes: number;
  max_delay: number | null;
}

export interface Compilation {
  diagnostics: Diagnostic[];
  plan: Plan | null;
}

export type Outcome =
  | { kind: "output"; text: string; edits: { input: Range; output: Range }[] }
  | { kind: "rejected"; at: number }
  | { kind: "failed"; reason: string };

export interface Report extends Compilation {
  /** `null` if the grammar has errors. */
  outcome: Outcome | null;
}

export type Picture = { svg: string } | { reason: string };

/** A worker's answer, or why it has none. */
export type Reply<Answer> = { answer: Answer } | { failure: string };

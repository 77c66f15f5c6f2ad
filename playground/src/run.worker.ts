// Compiles the grammar and runs the input.

import { answerWith } from "./answer";
import { loadCompiler } from "./compiler";
import type { State } from "./link";
import type { Compilation, Report } from "./messages";

const loading = loadCompiler();
let last: { grammar: string; compilation: Compilation } | undefined;

answerWith(async ({ grammar, input }: State): Promise<Report> => {
  const call = await loading;
  if (last?.grammar !== grammar) last = { grammar, compilation: call("compile", grammar) };
  return { ...last.compilation, outcome: call("run", input) };
});

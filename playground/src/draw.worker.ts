// Draws the automaton. It has a worker of its own, since making one automaton of a cascade, and
// laying it out, can take far longer than compiling.

import { instance } from "@viz-js/viz";
import { answerWith } from "./answer";
import { loadCompiler } from "./compiler";
import type { Picture } from "./messages";

/** A larger picture cannot be read, and its layout can take minutes. */
const MOST_ARROWS = 120;

const STYLE = {
  graphAttributes: { bgcolor: "transparent", nodesep: 0.2, ranksep: 0.3 },
  nodeAttributes: { fontsize: 11, width: 0.35, margin: 0 },
  edgeAttributes: { fontsize: 11, arrowsize: 0.7, color: "#59636e" },
};

/** Keeps labels from running into each other. */
function tidy(dot: string): string {
  // Transitions between the same two states share one arrow, with a line of its label each.
  const arrows = new Map<string, string[]>();
  const take = (_: string, ends: string, label: string) => {
    arrows.set(ends, [...(arrows.get(ends) ?? []), label]);
    return "";
  };
  const rest = dot
    .replace(/^ *(\d+ -> \d+) \[label = "(.*)"\];$/gm, take)
    // This Graphviz has no fonts, and knows the widths of letters in only a few.
    .replaceAll('fontname = "monospace"', 'fontname = "Courier"')
    .replace(/\[shape = point\];$/gm, "[shape = point, width = 0.08];");
  const merged = [...arrows].map(([ends, lines]) => `${ends} [label = "${lines.join("\\n")}"];`);
  return `${rest.slice(0, rest.lastIndexOf("}"))}${merged.join("\n")}\n}`;
}

const loading = Promise.all([loadCompiler(), instance()]);

answerWith(async ({ grammar }: { grammar: string }): Promise<Picture> => {
  const [call, graphviz] = await loading;
  const exported = call("export_dot", grammar);
  if ("reason" in exported) return exported;
  const arrows = exported.dot.match(/^ *\d+ -> /gm)?.length ?? 0;
  if (arrows > MOST_ARROWS) {
    return { reason: `it has ${arrows.toLocaleString("en")} transitions, too many to read` };
  }
  return { svg: graphviz.renderString(tidy(exported.dot), { format: "svg", ...STYLE }) };
});

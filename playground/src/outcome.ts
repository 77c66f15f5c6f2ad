// The output, and the marks that tie it to the input.

import type { EditorView } from "@codemirror/view";
import { byId, count, prose } from "./dom";
import { setMarks, setText } from "./editors";
import type { Outcome, Range } from "./messages";

/** Edits take these in turn, so that each can be matched with its other side. */
const COLOURS = 4;

/** Marks are made on the page's own thread, so their number has a bound. */
const MOST_MARKED = 10_000;

export function showOutcome(input: EditorView, output: EditorView, outcome: Outcome): void {
  const { text, edits } = outcome.kind === "output" ? outcome : { text: "", edits: [] };
  const marks = (side: "input" | "output") =>
    edits
      .slice(0, MOST_MARKED)
      .map((edit, index) => ({ range: edit[side], className: `edit edit-${index % COLOURS}` }));
  setText(output, text);
  setMarks(output, marks("output"));

  if (outcome.kind === "rejected") {
    const next = input.state.sliceDoc(outcome.at, outcome.at + 2);
    const [character = ""] = next;
    const range: Range = [outcome.at, outcome.at + character.length];
    setMarks(input, [{ range, className: "rejected" }]);
    const cause = character ? `at ${JSON.stringify(character)}` : "because it ends too early";
    const advice = "A grammar must match all of it; `replace(…)` rewrites each part that matches.";
    return say("", `The input is rejected ${cause}. ${advice}`);
  }
  setMarks(input, marks("input"));
  if (outcome.kind === "failed") return say("", `No output: ${outcome.reason}.`);
  const marked =
    edits.length > MOST_MARKED ? `, the first ${count(MOST_MARKED, "edit")} marked` : "";
  say(count(edits.length, "edit") + marked, "");
}

function say(summary: string, trouble: string): void {
  byId("edit-count").textContent = summary;
  byId("trouble").replaceChildren(...(trouble ? prose(trouble) : []));
}

import arrows from "../examples/arrows.solo";
import conflict from "../examples/conflict.solo";
import costs from "../examples/costs.solo";
import dates from "../examples/dates.solo";
import proof from "../examples/proof.solo";
import regex from "../examples/regex.solo";
import slug from "../examples/slug.solo";
import spelling from "../examples/spelling.solo";
import thousands from "../examples/thousands.solo";
import type { State } from "./link";

interface Example extends State {
  name: string;
}

/** The first is what a visitor sees. */
export const EXAMPLES: readonly [Example, ...Example[]] = [
  { name: "Arrows", grammar: arrows, input: "text -> table\nreads <-> writes\nx <- x - 1" },
  { name: "A conflict", grammar: conflict, input: "Hyde lives on St James St" },
  { name: "A proof", grammar: proof, input: "<b>fish & chips</b>" },
  {
    name: "Dates and numbers",
    grammar: dates,
    input: "Forty-two bugs were fixed on 07/04/2026,\nin two million and five lines.",
  },
  { name: "Regex groups", grammar: regex, input: "Solomonoff, Ray\nGlushkov, Victor" },
  { name: "Contexts", grammar: thousands, input: "31536000 seconds in 365 days" },
  { name: "Spelling", grammar: spelling, input: "Teh wrod is RECIEVE, not Tehran." },
  { name: "A slug", grammar: slug, input: "Crème Brûlée & Café au Lait!" },
  { name: "Costs", grammar: costs, input: "nowhere" },
];

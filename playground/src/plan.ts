// What `solomonoff info` says of each stage.

import { byId, count, element, prose } from "./dom";
import type { Plan, Stage } from "./messages";

export function showPlan(plan: Plan | null): void {
  const stages = plan?.stages ?? [];
  const describe = (stage: Stage, index: number) => {
    const from = stage.file === "<grammar>" ? `line ${stage.line}` : stage.file;
    const title = element("h3", "", `Stage ${index + 1}, from ${from}`);
    return stages.length > 1 ? [title, facts(stage)] : [facts(stage)];
  };
  const none = element("p", "empty", "No plan until the grammar compiles.");
  byId("plan").replaceChildren(...(plan ? stages.flatMap(describe) : [none]));
}

function facts(stage: Stage): HTMLElement {
  const delay = stage.max_delay === null ? "unbounded" : count(stage.max_delay, "byte");
  const rows: [string, string | null][] = [
    ["Cut", stage.cut],
    ["Engine", `${stage.engine}: ${stage.reason}`],
    ["Minimised", `${count(stage.states, "state")}, ${count(stage.transitions, "transition")}`],
    ["Table size", count(stage.table_bytes, "byte")],
    ["Max delay", delay],
    ["Short cut", stage.short_cut],
  ];
  const row = ([name, value]: [string, string | null]) =>
    value === null ? [] : [element("dt", "", name), element("dd", "", ...prose(value))];
  return element("dl", "", ...rows.flatMap(row));
}

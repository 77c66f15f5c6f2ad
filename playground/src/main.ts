// Ties the editors to the compiler, the menu and the address.

import { byId, count } from "./dom";
import { grammarEditor, inputEditor, outputEditor, setText, textOf } from "./editors";
import { EXAMPLES } from "./examples";
import { Job } from "./job";
import { fromFragment, toFragment, type State } from "./link";
import type { Diagnostic, Report } from "./messages";
import { showOutcome } from "./outcome";
import { showPicture } from "./picture";
import { showPlan } from "./plan";
import { showProblems } from "./problems";

/** Safari refuses a page that changes its address on every key. */
const ADDRESS_DELAY_MS = 400;
const NOTICE_MS = 2500;

const grammar = grammarEditor(onChange);
const input = inputEditor(onChange);
const output = outputEditor();
const menu = byId("examples") as HTMLSelectElement;
const results = byId("workbench");
let addressTimer: number | undefined;
let isOpening = false;

const compiler = new Job<State, Report>("run.worker.js", (reply, request) => {
  const report = "answer" in reply ? reply.answer : undefined;
  const reason = "failure" in reply ? reply.failure : "the grammar has errors";
  showProblems(grammar, report?.diagnostics ?? [], (text) => setText(input, text));
  showOutcome(input, output, report?.outcome ?? { kind: "failed", reason });
  showPlan(report?.plan ?? null);
  showPicture(report ? request.grammar : undefined);
  showVerdict(report?.diagnostics);
  results.ariaBusy = "false";
});

function showVerdict(diagnostics: Diagnostic[] | undefined): void {
  const verdict = byId("verdict");
  const severity = diagnostics ? (diagnostics[0]?.severity ?? "proved") : "error";
  verdict.className = severity;
  if (!diagnostics) verdict.textContent = "Stopped";
  else if (severity === "proved") verdict.textContent = "Proved unambiguous";
  else verdict.textContent = count(diagnostics.length, severity);
}

function currentState(): State {
  return { grammar: textOf(grammar), input: textOf(input) };
}

function onChange(): void {
  if (isOpening) return;
  const state = currentState();
  results.ariaBusy = "true";
  compiler.request(state);
  // The menu's first entry stands for a grammar of the user's own.
  menu.selectedIndex = 1 + EXAMPLES.findIndex((example) => example.grammar === state.grammar);
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(updateAddress, ADDRESS_DELAY_MS);
}

function updateAddress(): void {
  clearTimeout(addressTimer);
  history.replaceState(null, "", toFragment(currentState()));
}

function open(state: State): void {
  // Otherwise the new grammar would first run on the old input, with a time limit of its own.
  isOpening = true;
  setText(grammar, state.grammar);
  setText(input, state.input);
  isOpening = false;
  onChange();
}

menu.append(...EXAMPLES.map(({ name }) => new Option(name)));
menu.onchange = () => {
  const example = EXAMPLES[menu.selectedIndex - 1];
  if (!example) return;
  // The example gets a history entry of its own, so Back returns to what it replaces.
  updateAddress();
  history.pushState(null, "", toFragment(example));
  open(example);
};

async function copyLink(): Promise<void> {
  updateAddress();
  const notice = byId("notice");
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "Copied";
  } catch {
    notice.textContent = "Copy it from the address bar";
  }
  window.setTimeout(() => (notice.textContent = ""), NOTICE_MS);
}

byId("share").onclick = () => void copyLink();

const openAddress = () => open(fromFragment(location.hash) ?? EXAMPLES[0]);
window.onhashchange = openAddress;
openAddress();

// Errors and warnings: underlined in the grammar, and listed below it.

import { setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { button, byId, element, prose } from "./dom";
import type { Diagnostic, Range } from "./messages";

export function showProblems(
  grammar: EditorView,
  diagnostics: Diagnostic[],
  tryInput: (input: string) => void,
): void {
  grammar.dispatch(setDiagnostics(grammar.state, diagnostics.flatMap(underlines)));
  const items = diagnostics.map((diagnostic) => listItem(grammar, diagnostic, tryInput));
  byId("problems").replaceChildren(...items);
}

function underlines({ range, severity, message, notes }: Diagnostic): Underline[] {
  const underline = ([from, to]: Range, message: string): Underline => ({
    from,
    to,
    severity,
    message,
    renderMessage: () => element("span", "", ...prose(message)),
  });
  return [underline(range, message), ...notes.map((it) => underline(it.range, it.message))];
}

function listItem(
  grammar: EditorView,
  { severity, code, message, range, notes, help, counterexample }: Diagnostic,
  tryInput: (input: string) => void,
): HTMLElement {
  const place = ([from, to]: Range) => {
    const link = button(`line ${grammar.state.doc.lineAt(from).number}`, () => {
      // The text may have become shorter since.
      const within = (at: number) => Math.min(at, grammar.state.doc.length);
      const selection = { anchor: within(from), head: within(to) };
      grammar.dispatch({ selection, scrollIntoView: true });
      grammar.focus();
    });
    link.className = "link";
    return link;
  };
  const line = (label: string, text: string, ...rest: (Node | string)[]) =>
    element("p", "", element("b", "", label), " ", ...prose(text), " ", ...rest);
  const item = element("li", severity, line(code, message, place(range)));
  item.append(...notes.map((note) => line("note", note.message, place(note.range))));
  if (help !== null) item.append(line("help", help));
  if (counterexample !== null) {
    item.append(button("Use the counterexample as input", () => tryInput(counterexample)));
  }
  return item;
}

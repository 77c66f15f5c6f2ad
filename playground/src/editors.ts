// The three editors, and the marks on their text.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import { highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { byId, element } from "./dom";
import { grammarLanguage } from "./language";
import type { Range } from "./messages";

export interface Mark {
  range: Range;
  className: string;
}

/** Stands for a mark that covers no text, such as the output of a deletion. */
class Sliver extends WidgetType {
  constructor(readonly className: string) {
    super();
  }

  override eq(other: Sliver): boolean {
    return other.className === this.className;
  }

  toDOM(): HTMLElement {
    return element("span", `${this.className} sliver`);
  }
}

const replaceMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  // Marks move with the text until new ones come, so that typing does not make them flicker.
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(replaceMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function setMarks(view: EditorView, list: Mark[]): void {
  const decorate = ({ range: [from, to], className }: Mark) =>
    // A mark would not show on line breaks alone.
    /^\n*$/.test(view.state.doc.sliceString(from, to))
      ? Decoration.widget({ widget: new Sliver(className) }).range(from)
      : Decoration.mark({ class: className }).range(from, to);
  view.dispatch({ effects: replaceMarks.of(Decoration.set(list.map(decorate), true)) });
}

export function textOf(view: EditorView): string {
  return view.state.doc.toString();
}

export function setText(view: EditorView, text: string): void {
  if (text === textOf(view)) return;
  const changes = { from: 0, to: view.state.doc.length, insert: text };
  view.dispatch({ changes, effects: replaceMarks.of(Decoration.none) });
}

/** Tab is left to the browser, so that the keyboard can always leave an editor. */
function editor(id: string, extensions: Extension): EditorView {
  const common = [
    marks,
    highlightSpecialChars(),
    keymap.of(defaultKeymap),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-labelledby": `${id}-title` }),
  ];
  return new EditorView({ parent: byId(id), extensions: [common, extensions] });
}

function editable(onChange: () => void): Extension {
  const listener = EditorView.updateListener.of(({ docChanged }) => docChanged && onChange());
  return [history(), keymap.of(historyKeymap), listener];
}

/** A carriage return stays a character of the text, which a grammar may read or write. */
const exactText = EditorState.lineSeparator.of("\n");

export function grammarEditor(onChange: () => void): EditorView {
  const aids = [grammarLanguage, lineNumbers(), bracketMatching(), keymap.of(lintKeymap)];
  return editor("grammar", [editable(onChange), aids]);
}

export function inputEditor(onChange: () => void): EditorView {
  return editor("input", [editable(onChange), exactText]);
}

export function outputEditor(): EditorView {
  return editor("output", [EditorState.readOnly.of(true), exactText]);
}

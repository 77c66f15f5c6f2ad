// Colours for a grammar. Only the compiler decides what the text means.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { StringStream } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** The string or comment that a line starts inside. */
interface Open {
  inside: { token: string; end: RegExp } | undefined;
}

/** The first that matches names the token. */
const TOKENS: [RegExp, string | null][] = [
  [/^\/\/.*/, "comment"],
  [/^b?'(?:\\.[^']*|[^'\\])'/u, "string"],
  [/^#!\[[^\]]*\]?/, "meta"],
  [/^(?:let|rule|use|assert)\b/, "keyword"],
  [/^\d+(?:\.\d+)?/, "number"],
  [/^std(?:::\w+)+|^\w+(?=\()/, "macroName"],
  [/^\w+/, null],
];

function opening(stream: StringStream): Open["inside"] {
  if (stream.match("/*")) return { token: "comment", end: /^.*?\*\// };
  if (stream.match(/^b?"/)) return { token: "string", end: /^(?:\\.|[^"\\])*"/ };
  const raw = stream.match(/^b?r(#*)"/);
  if (Array.isArray(raw)) return { token: "string", end: new RegExp(`^.*?"${raw[1]}`) };
}

function token(stream: StringStream, open: Open): string | null {
  const inside = (open.inside ??= opening(stream));
  if (inside) {
    if (stream.match(inside.end)) open.inside = undefined;
    else stream.skipToEnd();
    return inside.token;
  }
  for (const [pattern, name] of TOKENS) if (stream.match(pattern)) return name;
  stream.next();
  return null;
}

export const grammarLanguage = [
  StreamLanguage.define<Open>({
    startState: () => ({ inside: undefined }),
    token,
    languageData: { commentTokens: { line: "//" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--faint)" },
      { tag: tags.string, color: "var(--string)" },
      { tag: [tags.keyword, tags.meta], color: "var(--keyword)" },
      { tag: [tags.macroName, tags.number], color: "var(--call)" },
    ]),
  ),
];

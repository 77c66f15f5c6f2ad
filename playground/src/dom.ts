// Every text enters the page through here or an editor, as a text node.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

export function button(label: string, act: () => void): HTMLButtonElement {
  const made = element("button", "", label);
  made.onclick = act;
  return made;
}

/** A message of the compiler's, whose `quoted code` is set as code. */
export function prose(message: string): (Node | string)[] {
  // A backtick inside a string is the user's text.
  const parts = message.split(/("(?:\\.|[^"\\])*"|`[^`]+`)/);
  const code = (part: string) => element("code", "", part.replace(/^`(.*)`$/s, "$1"));
  return parts.map((part, index) => (index % 2 ? code(part) : part));
}

/** As in `1 edit` and `2,000 edits`. */
export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

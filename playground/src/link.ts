// The page's state, in the fragment of its address, which a browser sends to no server.

export interface State {
  grammar: string;
  input: string;
}

export function toFragment({ grammar, input }: State): string {
  // Programs that spot links in text leave out a final `*` or `.`.
  const query = new URLSearchParams({ grammar, input }).toString();
  return "#" + query.replaceAll("*", "%2A").replace(/\.$/, "%2E");
}

export function fromFragment(fragment: string): State | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const grammar = fields.get("grammar");
  return grammar === null ? undefined : { grammar, input: fields.get("input") ?? "" };
}

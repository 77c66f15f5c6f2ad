// The automaton's picture.

import { byId, element, prose } from "./dom";
import { Job } from "./job";
import type { Picture } from "./messages";

const panel = byId("picture");
const enlarge = byId("enlarge");
let wanted: string | undefined;

const drawing = new Job<{ grammar: string }, Picture>("draw.worker.js", (reply) =>
  show("answer" in reply ? reply.answer : { reason: reply.failure }),
);

/** Draws this grammar's automaton, or nothing if it is `undefined`. */
export function showPicture(grammar: string | undefined): void {
  if (grammar !== undefined && grammar === wanted) return;
  wanted = grammar;
  drawing.request(grammar === undefined ? undefined : { grammar });
  if (grammar === undefined) show({ reason: "the grammar does not compile" });
  else panel.ariaBusy = "true";
}

function show(picture: Picture): void {
  panel.ariaBusy = "false";
  enlarge.hidden = "reason" in picture;
  if ("reason" in picture) {
    panel.replaceChildren(element("p", "empty", ...prose(`No picture: ${picture.reason}.`)));
    return;
  }
  // As an image, nothing in the picture can act on the page.
  const image = element("img", "");
  image.alt = "The automaton's states and transitions";
  image.src = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(picture.svg);
  panel.replaceChildren(image);
  // The panel shrinks it to fit, which can leave its labels too small to read.
  enlarge.onclick = () => {
    byId("full-picture").replaceChildren(image.cloneNode());
    (byId("enlarged") as HTMLDialogElement).showModal();
  };
}

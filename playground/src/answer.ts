// A worker's side of `Job`.

import type { Reply } from "./messages";

export function answerWith<Request, Answer>(respond: (request: Request) => Promise<Answer>): void {
  const reply = (message: Reply<Answer>) => self.postMessage(message);
  self.onmessage = ({ data }: MessageEvent<Request>) => {
    respond(data).then(
      (answer) => reply({ answer }),
      (error: unknown) => reply({ failure: explain(error) }),
    );
  };
}

function explain(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // Browsers word this differently, and give a worker far less stack than the command has.
  if (/call stack|too much recursion/i.test(message)) {
    return "the grammar is nested too deeply for a browser";
  }
  if (error instanceof WebAssembly.RuntimeError) {
    return `the compiler crashed, or ran out of memory (${message})`;
  }
  return message;
}

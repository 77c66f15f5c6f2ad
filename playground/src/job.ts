// Work in a worker, which is killed when it runs away or is no longer wanted.

import type { Reply } from "./messages";

const TIME_LIMIT_SECONDS = 20;

/** How long outdated work may go on. A new worker has to load the compiler again. */
const GRACE_MS = 400;

/** Keeps one worker on the latest request, and reports only the answer to that. */
export class Job<Request extends { grammar: string }, Answer> {
  private worker: Worker | undefined;
  private running: Request | undefined;
  private latest: Request | undefined;
  private limit: number | undefined;
  private grace: number | undefined;

  constructor(
    private readonly script: string,
    private readonly report: (reply: Reply<Answer>, request: Request) => void,
  ) {}

  /** Takes the place of any earlier request. Given `undefined`, it only withdraws that. */
  request(request: Request | undefined): void {
    this.latest = request;
    if (!this.running) return this.startLatest();
    // A new input waits for its grammar to compile; only another grammar makes that work useless.
    if (request?.grammar !== this.running.grammar) {
      this.grace ??= window.setTimeout(() => this.abandon(), GRACE_MS);
    } else {
      clearTimeout(this.grace);
      this.grace = undefined;
    }
  }

  private startLatest(): void {
    clearTimeout(this.limit);
    clearTimeout(this.grace);
    this.grace = undefined;
    this.running = this.latest;
    if (!this.running) return;
    this.worker ??= this.spawn();
    this.worker.postMessage(this.running);
    const failure = `it was stopped after ${TIME_LIMIT_SECONDS} seconds`;
    this.limit = window.setTimeout(() => this.finish({ failure }), TIME_LIMIT_SECONDS * 1000);
  }

  private spawn(): Worker {
    const worker = new Worker(new URL(this.script, import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) => this.finish(data);
    worker.onerror = () => this.finish({ failure: `cannot load ${this.script}` });
    return worker;
  }

  private finish(reply: Reply<Answer>): void {
    // After a crash, the module's memory is in no known state.
    if ("failure" in reply) this.kill();
    const done = this.running;
    const isLatest = done === this.latest;
    if (isLatest) this.latest = undefined;
    this.startLatest();
    if (done && isLatest) this.report(reply, done);
  }

  private abandon(): void {
    this.kill();
    this.startLatest();
  }

  private kill(): void {
    if (!this.worker) return;
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.worker = undefined;
  }
}

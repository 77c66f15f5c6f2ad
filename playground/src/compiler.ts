// Calls the WebAssembly module. `compiler/src/lib.rs` describes how text crosses.

import type { Compilation, Outcome } from "./messages";

interface Answers {
  compile: Compilation;
  run: Outcome | null;
  export_dot: { dot: string } | { reason: string };
}

type Exports = Record<keyof Answers, () => number> & {
  memory: WebAssembly.Memory;
  resize(length: number): number;
};

export type Compiler = <Name extends keyof Answers>(name: Name, text: string) => Answers[Name];

export async function loadCompiler(): Promise<Compiler> {
  const response = await fetch(new URL("compiler.wasm", import.meta.url));
  if (!response.ok) throw new Error(`cannot load the compiler: status ${response.status}`);
  // Streaming would need the host to know the file's media type.
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer());
  const exports = instance.exports as unknown as Exports;

  function buffer(length: number): Uint8Array {
    // An address past 2 GiB arrives negative. Resizing may move the memory, so it comes first.
    const address = exports.resize(length) >>> 0;
    return new Uint8Array(exports.memory.buffer, address, length);
  }

  return <Name extends keyof Answers>(name: Name, text: string) => {
    const bytes = new TextEncoder().encode(text);
    buffer(bytes.length).set(bytes);
    return JSON.parse(new TextDecoder().decode(buffer(exports[name]()))) as Answers[Name];
  };
}

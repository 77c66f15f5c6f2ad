// Builds the page into dist/, and with --serve serves it to this machine.

import { context } from "esbuild";
import { spawnSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const TARGET = "wasm32-unknown-unknown";

const { values: options } = parseArgs({
  options: {
    serve: { type: "boolean", default: false },
    port: { type: "string" },
    dev: { type: "boolean", default: false },
  },
});
process.chdir(fileURLToPath(new URL(".", import.meta.url)));

/**
 * Builds the compiler, and returns the module's path.
 * @returns {string}
 */
function buildCompiler() {
  const folder = resolve(process.env.CARGO_TARGET_DIR ?? "compiler/target");
  const build = ["--manifest-path", "compiler/Cargo.toml", "--target-dir", folder];
  if (!options.dev) build.push("--release");
  // cross-cargo runs plain Cargo if that has the target, and otherwise knows another way.
  const { status, error } =
    process.platform === "win32"
      ? spawnSync("cargo", ["build", "--target", TARGET, ...build], { stdio: "inherit" })
      : spawnSync("../examples/embedded/cross-cargo", [TARGET, "build", ...build], {
          stdio: "inherit",
          env: { ...process.env, BUILD_STD: "std,panic_abort", LINKER: "wasm-ld" },
        });
  if (error) console.error(`error: cannot run Cargo: ${error.message}`);
  if (status !== 0) process.exit(1);
  return resolve(folder, TARGET, options.dev ? "debug" : "release", "solomonoff_playground.wasm");
}

const compiler = buildCompiler();
const bundler = await context({
  entryPoints: ["index.html", "style.css", "main.ts", "run.worker.ts", "draw.worker.ts"].map(
    (name) => `src/${name}`,
  ),
  loader: { ".html": "copy", ".solo": "text" },
  outdir: "dist",
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: !options.dev,
});
rmSync("dist", { recursive: true, force: true });
await bundler.rebuild();
copyFileSync(compiler, "dist/compiler.wasm");

if (options.serve) {
  const wanted = options.port === undefined ? {} : { port: Number(options.port) };
  const { port } = await bundler.serve({ servedir: "dist", host: "127.0.0.1", ...wanted });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} else {
  await bundler.dispose();
}

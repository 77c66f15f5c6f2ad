// Starts the playground as the manual says to, and opens it in Chromium.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import { chromium } from "playwright-core";

const CHECKOUT = new URL("../..", import.meta.url);
export const MANUAL = readFileSync(new URL("docs/playground.md", CHECKOUT), "utf8");

let server, browser, address;

async function serve() {
  const [command, ...words] = MANUAL.match(/```sh\n(.*)\n```/)[1].split(" ");
  server = spawn(command, [...words, "--", "--dev", "--port", "0"], {
    cwd: CHECKOUT,
    stdio: ["pipe", "pipe", "inherit"],
    // In a group of its own, so that npm's children can be stopped with it.
    detached: true,
  });
  for await (const line of createInterface(server.stdout)) {
    const [found] = line.match(/http:\S+/) ?? [];
    if (found) return found;
  }
  throw new Error("the playground did not start");
}

before(async () => {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert(executablePath, "put chromium on the PATH, or name a browser in CHROMIUM");
  address = await serve();
  // Chromium would look up its maker's hosts by itself.
  const offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
  const args = ["--disable-gpu", "--disable-quic", offline];
  browser = await chromium.launch({ executablePath, args });
});

after(async () => {
  await browser?.close();
  if (server?.exitCode === null) process.kill(-server.pid);
});

export function fragment(grammar, input = "") {
  return "#" + new URLSearchParams({ grammar, input });
}

/** Opens the page for one test, which fails on an error, a dialog or an outside request. */
export async function open(test, link = "", options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ permissions, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push("a dialog") && dialog.dismiss());
  context.on("request", (request) => {
    if (!request.url().startsWith(address)) faults.push(request.url());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  // So that a test can skip to the time limit.
  await page.clock.install();
  await page.goto(new URL(link, address).href);
  await settled(page);
  return page;
}

export async function settled(page) {
  await page.locator('main[aria-busy="false"]').waitFor();
}

export async function fill(page, name, text) {
  await page.getByRole("textbox", { name }).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export async function enter(page, name, text) {
  await fill(page, name, text);
  await settled(page);
}

export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}

export async function textIn(page, editor) {
  return (await texts(page, `#${editor} .cm-line`)).join("\n");
}

/** The labels in the automaton's picture. */
export async function labels(page) {
  const image = page.locator('#picture[aria-busy="false"] img');
  return image.evaluate(async (image) => {
    await image.decode();
    const svg = decodeURIComponent(image.src.slice(image.src.indexOf(",") + 1));
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
    return Array.from(picture.querySelectorAll("text"), (label) => label.textContent);
  });
}

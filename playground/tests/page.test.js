import assert from "node:assert/strict";
import { test } from "node:test";
import { MANUAL, enter, fill, fragment, labels, open, settled, textIn, texts } from "./browser.js";

/** It raises the compiler's limit, and then needs 2⁴⁰ states. */
const RUNAWAY = `#![limit(states = 1000000000)] except(.*, .* 'a' .{40})`;

test("the first example shows its output, edits, automaton and plan", async (t) => {
  const page = await open(t);
  assert.equal(await textIn(page, "output"), "text → table\nreads ↔ writes\nx ← x - 1");
  assert.deepEqual(await texts(page, "#input .edit"), ["->", "<->", "<-"]);
  assert.deepEqual(await texts(page, "#output .edit"), ["→", "↔", "←"]);
  assert((await labels(page)).some((label) => label.includes("→")));
  assert.match(await page.textContent("#plan"), /Engine\s*one-pass/);
});

test("every example in the menu does what it says", async (t) => {
  const expected = {
    "A conflict": "",
    "A proof": "&lt;b>fish &amp; chips&lt;/b>",
    "Dates and numbers": "42 bugs were fixed on 2026-07-04,\nin 2000005 lines.",
    "Regex groups": "Ray Solomonoff\nVictor Glushkov",
    Contexts: "31,536,000 seconds in 365 days",
    Spelling: "The word is RECEIVE, not Tehran.",
    "A slug": "creme-brulee-and-cafe-au-lait",
    Costs: "now here",
  };
  const page = await open(t);
  assert.deepEqual((await texts(page, "option")).slice(2), Object.keys(expected));
  for (const [name, output] of Object.entries(expected)) {
    await page.selectOption("#examples", name);
    await settled(page);
    const verdict = name === "A conflict" ? "1 error" : "Proved unambiguous";
    assert.deepEqual(
      [await page.textContent("#verdict"), await textIn(page, "output")],
      [verdict, output],
    );
  }
});

test("the conflict in the menu is settled as its comment says", async (t) => {
  const page = await open(t);
  await page.selectOption("#examples", "A conflict");
  await enter(page, "Grammar", (await textIn(page, "grammar")).replace(':"Saint"', ':"Saint" 1'));
  assert.equal(await page.textContent("#verdict"), "Proved unambiguous");
  assert.equal(await textIn(page, "output"), "Hyde lives on Saint James Street");
});

test("a conflict is underlined in both places, with its counterexample", async (t) => {
  const page = await open(t, fragment(`// 😀é\n"ab":"x" | "a":"y" copy("b")`, "b"));
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ['"ab"', '"a"']);
  assert.match(await page.textContent("#problems"), /the input "ab" has two outputs, "x" and "yb"/);
  await page.getByRole("button", { name: "counterexample" }).click();
  assert.equal(await textIn(page, "input"), "ab");
  await enter(page, "Grammar", `"ab":"x" | "a":"y" copy("b") 1 | "c":"z"`);
  assert.equal(await textIn(page, "output"), "yb");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), []);
});

test("a copied link opens the same state, and Back undoes an example", async (t) => {
  const [grammar, input] = [`// 100% a+b&c=#\nreplace("😀":"é")`, "a 😀 + %20\nb."];
  const page = await open(t);
  await enter(page, "Grammar", grammar);
  await enter(page, "Input", input);
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("Copied").waitFor();
  const other = await open(t, await page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual(
    [await textIn(other, "grammar"), await textIn(other, "input")],
    [grammar, input],
  );
  assert.equal(await textIn(other, "output"), "a é + %20\nb.");

  await page.selectOption("#examples", "A proof");
  await page.goBack();
  await page.locator("#grammar", { hasText: "100%" }).waitFor();
  assert.equal(await textIn(page, "input"), input);
});

test("the links of the manual give their outputs, and a broken one does no harm", async (t) => {
  const rows = [...MANUAL.matchAll(/^\| `(#grammar.*)` \| `(.*)` \|$/gm)];
  assert(rows.length > 0);
  for (const [, link, output] of rows)
    assert.equal(await textIn(await open(t, link), "output"), output);
  assert.equal(await (await open(t, "#grammar=%E0%A4%")).textContent("#verdict"), "1 error");
});

test("markup stays text in every panel", async (t) => {
  const markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";
  const page = await open(t, fragment(`replace("!":"${markup}")`, `${markup}!`));
  assert.equal(await textIn(page, "output"), markup + markup);
  assert((await labels(page)).some((label) => label.includes("<script>")));
  const planted = page.locator("body script, body img:not(#picture > img)");
  assert.equal(await planted.count(), 0);
  await enter(page, "Grammar", `"<script>":"<img src=x>" | "<script>":"b"`);
  assert.match(await page.textContent("#problems"), /"<script>" has two outputs, "<img src=x>"/);
  await page.locator(".cm-lintRange-error").first().hover();
  await page.locator(".cm-tooltip", { hasText: "<img src=x>" }).waitFor();
  assert.equal(await planted.count(), 0);
});

test("a runaway grammar leaves the page working", async (t) => {
  const page = await open(t, fragment(`"a":"b"`, "a"));
  await fill(page, "Grammar", RUNAWAY);
  await page.getByText("Working…").waitFor();
  await fill(page, "Input", "typed meanwhile");
  assert.equal(await textIn(page, "input"), "typed meanwhile");
  await enter(page, "Grammar", "upper(copy(.*))");
  assert.equal(await textIn(page, "output"), "TYPED MEANWHILE");

  await page.evaluate((link) => (location.hash = link), fragment(RUNAWAY, "from a link"));
  await page.getByText("Working…").waitFor();
  await page.clock.fastForward(20_000);
  assert.match(await page.textContent("#trouble"), /stopped after 20 seconds/);
  await enter(page, "Grammar", ".{1000000000}");
  assert.match(await page.textContent("#problems"), /^limit/);
});

test("what is too large or needs a file says so", async (t) => {
  const page = await open(t, fragment(`replace('a':"${"a".repeat(2000)}")`, "a".repeat(600)));
  assert.match(await page.textContent("#trouble"), /longer than 1 MiB/);
  await enter(page, "Grammar", `copy('a'{600})`);
  await page.locator("#picture", { hasText: "600 transitions, too many" }).waitFor();
  for (const grammar of [`dict("words.tsv")`, `icu("rules.txt")`]) {
    await enter(page, "Grammar", grammar);
    assert.match(await page.textContent("#problems"), /the playground has no files/);
  }
});

test("marks count as the editor does, and show empty sides and rejections", async (t) => {
  const page = await open(t, fragment(`replace("é":"😀" | delete("語"))`, "😀\r\né語.é"));
  assert.deepEqual(await texts(page, "#input .edit"), ["é", "語", "é"]);
  assert.deepEqual(await texts(page, "#output .edit"), ["😀", "", "😀"]);
  await enter(page, "Grammar", String.raw`#![bytes] replace("語":b"\xff")`);
  assert.deepEqual(await texts(page, "#output .edit"), [String.raw`\xFF`]);
  await enter(page, "Grammar", `copy([^'語']*)`);
  assert.deepEqual(await texts(page, "#input .rejected"), ["語"]);
  assert.match(await page.textContent("#trouble"), /rejected at "語"/);
});

test("it works by keyboard on a narrow screen", async (t) => {
  const page = await open(t, "", { viewport: { width: 320, height: 640 } });
  await labels(page);
  const focused = () => page.evaluate(() => document.activeElement.closest("[id]").id);
  const stops = [];
  for (let stop = 0; stop < 7; stop++) {
    await page.keyboard.press("Tab");
    stops.push(await focused());
  }
  assert.deepEqual(stops, ["examples", "share", "grammar", "input", "output", "enlarge", "plan"]);
  await page.press("#enlarge", "Enter");
  const isFullSize = (image) => image.decode().then(() => image.width > 320);
  assert(await page.getByRole("dialog").locator("img").evaluate(isFullSize));
  await page.getByRole("button", { name: "Close" }).press("Enter");
  assert.equal(await focused(), "enlarge");
  await page.focus("#examples");
  await page.keyboard.press("ArrowDown");
  await settled(page);
  assert.equal(await page.textContent("#verdict"), "1 error");
  await page.getByRole("button", { name: /^line/ }).first().press("Enter");
  assert.equal(await focused(), "grammar");
  await labels(page);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
});

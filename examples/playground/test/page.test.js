// Drives the built page in headless Chromium. With SCREENSHOTS set to a folder, it saves pictures there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const PAGE = new URL("../dist/index.html", import.meta.url).href;
const executablePath =
  process.env.CHROMIUM ??
  execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-background-networking"],
});
after(() => browser.close());

const settled = (page) => page.waitForSelector('#panel[aria-busy="false"]');

/** Runs `steps` on a new page, which may neither raise an error nor load anything. */
function scenario(name, steps, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 680 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()),
    );
    await page.goto(PAGE);
    await settled(page);
    await steps(page);
    assert.deepEqual(faults, []);
    await context.close();
  });
}

async function type(page, fields) {
  for (const [id, text] of Object.entries(fields)) {
    const isChoice = id === "notation" || id === "reading";
    await (isChoice ? page.selectOption(`#${id}`, text) : page.fill(`#${id}`, text));
  }
  await settled(page);
}

async function open(page, tab) {
  await page.click(`#tab-${tab}`);
  await settled(page);
}

async function picture(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: `${folder}/${name}.png`, fullPage: true });
}

scenario("it opens on both trees of an ambiguous sentence", async (page) => {
  assert.match(await page.textContent("#verdict"), /Accepted\. Derivations: 2/);
  assert.equal(await page.locator("#panel svg").count(), 2);
  assert.ok((await page.locator(".differs").count()) >= 2);
  await picture(page, "playground");
});

scenario("every example is accepted, and has every tab", async (page) => {
  const titles = (await page.locator("#example option").allTextContents()).slice(0, -1);
  for (const [number, label] of titles.entries()) {
    await page.selectOption("#example", { label });
    await settled(page);
    await picture(page, `example-${number}`);
    assert.match(await page.textContent("#verdict"), /^Accepted/, label);
    assert.equal(await page.textContent("#messages"), "", label);
    for (const [tab, part] of Object.entries({
      tree: "svg",
      steps: ".lines",
      triangle: "td button",
      sentences: ".sentences button",
      code: "pre",
    })) {
      await open(page, tab);
      assert.ok(await page.locator(`#panel ${part}`).count(), `${label}: ${tab}`);
    }
  }
});

scenario("errors are marked in place", async (page) => {
  await type(page, { input: "she eats a 🐟" });
  assert.deepEqual(await page.locator("#input-marks mark").allTextContents(), ["🐟"]);
  assert.match(await page.textContent("#verdict"), /Rejected\. There is one mistake/);
  assert.match(await page.textContent("#mistakes"), /^1:12: expected "fish" or "fork"/);
  await type(page, { grammar: '// 🐟\nS -> Nuon;\nNoun -> "cat";' });
  assert.deepEqual(await page.locator("#grammar-marks mark").allTextContents(), ["Nuon"]);
  assert.match(await page.textContent("#messages"), /did you mean `Noun`/);
  await picture(page, "errors");
  await type(page, { notation: "abnf", grammar: 'a = "x" | "y"' });
  assert.deepEqual(await page.locator("#grammar-marks mark").allTextContents(), ["|"]);
});

scenario("the search finds an ambiguity that the input does not show", async (page) => {
  await page.selectOption("#example", { label: "The dangling else" });
  await settled(page);
  assert.equal(await page.locator("#panel svg").count(), 2);
  await page.click("#panel button");
  await settled(page);
  assert.equal(await page.inputValue("#input"), "if id then if id then other else other");
});

scenario("a cell shows its origins, by pointer and by keyboard", async (page) => {
  await page.selectOption("#example", { label: "A CYK table" });
  await settled(page);
  await page.hover("td button.accepted");
  assert.match(await page.textContent("#origins"), /S0 → L T +from “\(”/);
  assert.equal(await page.locator(".origin").count(), 2);
  await picture(page, "origins");
  await page.focus("td button.accepted");
  await page.keyboard.press("ArrowDown");
  assert.match(await page.textContent("#origins"), /No symbol derives/);
  await page.focus("#tab-triangle");
  await page.keyboard.press("ArrowRight");
  await settled(page);
  assert.equal(await page.getAttribute("#tab-sentences", "aria-selected"), "true");
});

scenario("markup stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)></script><b>";
  await type(page, {
    grammar: `input contextual; S -> "${markup}" | "${markup}" ();`,
    input: markup,
  });
  for (const tab of ["tree", "ambiguity", "steps", "triangle", "sentences", "code"]) {
    await open(page, tab);
    assert.equal(await page.locator("main img, main b").count(), 0, tab);
    if (tab !== "ambiguity")
      assert.ok((await page.textContent("#panel")).includes("<img src=x"), tab);
  }
  await type(page, { input: `${markup}${markup}` });
  await type(page, { notation: "abnf", grammar: markup });
  assert.ok((await page.textContent("#messages")).includes(markup));
  assert.equal(await page.locator("main img, main b").count(), 0);
});

scenario("the link holds the state, and the invocation can be copied", async (page) => {
  await type(page, { notation: "textbook", grammar: "S → aSb | ε # é&=+", input: "ab" });
  await type(page, { grammar: "# é&=+\nS → aSb | ε" });
  await page.click("#copy-link");
  const other = await page.context().newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await settled(other);
  assert.equal(await other.inputValue("#grammar"), "# é&=+\nS → aSb | ε");
  assert.match(await other.textContent("#verdict"), /^Accepted/);
  await other.click("#copy-code");
  const code = await other.evaluate(() => navigator.clipboard.readText());
  assert.match(code, /^grammar_macro::grammar! \{\n[^]*S -> 'a' S 'b' \| \(\);\n\}\n$/);
});

scenario("a link of the first format opens whole", async (page) => {
  const fields = { notation: "abnf", grammar: 'a = "x"\nb = "\\r" LF', start: "b", input: "\\r\n" };
  await page.goto(`${PAGE}#${new URLSearchParams({ ...fields, tab: "steps" })}`);
  await page.waitForSelector('#tab-steps[aria-selected="true"]');
  await settled(page);
  for (const [id, text] of Object.entries(fields))
    assert.equal(await page.inputValue(`#${id}`), text);
  assert.match(await page.textContent("#verdict"), /^Accepted/);
});

scenario("every mistake is marked, with its repair", async (page) => {
  await page.selectOption("#example", { label: "Assignments in ANTLR" });
  await type(page, { input: "x = 1 + ;\ny = 2 * 3 + 4;\nz = = 5;" });
  assert.deepEqual(await page.locator("#input-marks mark").allTextContents(), [";", "="]);
  assert.match(await page.textContent("#mistakes"), /^1:9: .*3:5: .*remove "="$/);
  await picture(page, "mistakes");
});

scenario("control characters can be entered and seen", async (page) => {
  await type(page, { grammar: 'mail = "a" CRLF %x00 "\\" CRLF', input: "a\n" });
  await page.click("#mistakes .offer");
  await settled(page);
  assert.match(await page.textContent("#mistakes"), /expected '\\0'/);
  await open(page, "sentences");
  await page.click(".sentences button");
  await settled(page);
  assert.match(await page.inputValue("#input"), /^a\\r\n\\x00\\\\\\r\n$/i);
  assert.match(await page.textContent("#verdict"), /^Accepted/);
  await picture(page, "controls");
  await type(page, { input: "a\\r\\n\\u{1}\\\\\\r\\n" });
  assert.deepEqual(await page.locator("#input-marks mark").allTextContents(), ["\\u{1}"]);
  await type(page, { reading: "plain", input: "a\x1B" });
  assert.equal(await page.inputValue("#input"), "a\\x1B");
});

scenario("the notation is detected, and offered if another is chosen", async (page) => {
  const grammars = {
    Textbook: "S -> aSb | ε",
    ABNF: 's = "a" [s] "b"',
    BNF: "<s> ::= a <s> b | ε",
    EBNF: "s ::= 'a' s? [b]",
  };
  for (const [title, grammar] of Object.entries(grammars)) {
    await type(page, { grammar, input: "aabb" });
    assert.equal(await page.textContent("#notation option"), `Detected: ${title}`);
    assert.match(await page.textContent("#verdict"), /^Accepted/, title);
  }
  await type(page, { notation: "inline", grammar: grammars.ABNF });
  await picture(page, "offer");
  await page.click("#messages .offer");
  await settled(page);
  assert.match(await page.textContent("#verdict"), /^Accepted/);
});

scenario("what was typed outlasts an example", async (page) => {
  await type(page, { grammar: "S → a", input: "mine" });
  const choose = (label) => page.selectOption("#example", { label }).then(() => settled(page));
  await choose("A CYK table");
  await page.goBack();
  await page.waitForFunction(() => document.getElementById("input").value === "mine");
  await choose("The dangling else");
  await type(page, { input: "other" });
  await choose("Your own");
  assert.equal(await page.inputValue("#grammar"), "S → a");
  assert.equal(await page.inputValue("#input"), "mine");
});

scenario("help names the page's fields, and they mend the grammar", async (page) => {
  const says = async (pattern) => assert.match(await page.textContent("#messages"), pattern);
  await type(page, {
    notation: "rfc",
    grammar: '1.  One\n\n   a = "x"\n\n2.  Two\n\n   a = "y"\n',
  });
  await says(/“1” in the Section field/);
  await picture(page, "help");
  await type(page, { section: "2", input: "y" });
  assert.match(await page.textContent("#verdict"), /^Accepted/);
  await type(page, { notation: "abnf", grammar: 'a = "x"\nb = "y" a' });
  await says(/“b” in the Start field/);
  await type(page, { grammar: 'a ::= "x"' });
  await says(/choose the notation “BNF”/);
  await type(page, { notation: "antlr", grammar: "grammar G; s: {p()}? 'y';" });
  await says(/add `allow code;` under Directives to/);
  await type(page, { directives: "allow code;" });
  assert.match(await page.textContent("#verdict"), /^Accepted/);
  await type(page, { notation: "detect", grammar: "S -> AB\nA -> a | Λ" });
  await says(/`B` has no rule[^]*write `ε`/);
  await type(page, { grammar: "lexer lex { A => T::A } S -> A;" });
  await says(/only rustc can compile/);
});

scenario("a slow grammar does not freeze the page", async (page) => {
  await type(page, { grammar: "S -> S S S | S S | 'a';" });
  await page.fill("#input", "a".repeat(3000));
  await page.waitForFunction(() => document.getElementById("verdict").textContent === "Working…");
  await type(page, { input: "aaa" });
  assert.match(await page.textContent("#verdict"), /Derivations: 3/);
});

scenario(
  "it fits a phone",
  async (page) => {
    for (const tab of ["steps", "triangle", "tree"]) {
      await open(page, tab);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), tab);
    }
    await picture(page, "phone");

    await page.selectOption("#example", { label: "An HTTP request in ABNF" });
    await settled(page);
    const isInView = async (selector) => {
      const { x, width } = await page.locator(selector).last().boundingBox();
      return x >= 0 && x + width <= 375;
    };
    assert.ok(await isInView("#panel svg"));
    await picture(page, "phone-wide");
    await page.click("figure button");
    assert.ok(!(await isInView("#panel svg")) && (await isInView("#panel .rule")));
    await picture(page, "phone-enlarged");
  },
  { viewport: { width: 375, height: 700 }, hasTouch: true, colorScheme: "dark" },
);

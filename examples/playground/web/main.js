// Joins the fields to the compiler, the panels and the link.

import { forThePage } from "advice";
import { button, byId, element } from "dom";
import { Editor } from "editor";
import { ask } from "engine";
import { EXAMPLES } from "examples";
import { BLANK, fromFragment, toFragment } from "link";
import * as panels from "panels";
import { hasUnseen, read, spell } from "reading";

/** How long typing must pause before the grammar is compiled, in milliseconds. */
const PAUSE = 150;

const [grammar, input] = [new Editor("grammar"), new Editor("input")];
const example = byId("example", HTMLSelectElement);
const fields = {
  notation: byId("notation", HTMLSelectElement),
  grammar: grammar.area,
  start: byId("start", HTMLInputElement),
  section: byId("section", HTMLInputElement),
  directives: byId("directives", HTMLInputElement),
  input: input.area,
  reading: byId("reading", HTMLSelectElement),
};
const names = /** @type {(keyof typeof fields)[]} */ (Object.keys(fields));
const copyCode = byId("copy-code", HTMLButtonElement);
const [panel, verdictLine] = [byId("panel", HTMLElement), byId("verdict", HTMLElement)];
const tabs = [...byId("tabs", HTMLElement).querySelectorAll("button")];

let [tab, invocation, seed, timer] = ["tree", "", 0, 0];
/** What was typed before an example took its place. @type {State | undefined} */
let own;

/** @type {Actions} */
const actions = {
  tryInput(text) {
    replace({ ...spell(text), tab: "tree" });
    panel.focus();
  },
  async reroll() {
    seed += 1;
    await update();
    document.getElementById("reroll")?.focus();
  },
};

/** @returns {State} */
function state() {
  return { ...BLANK, ...Object.fromEntries(names.map((name) => [name, fields[name].value])), tab };
}

/** @param {State} next */
function load(next) {
  for (const name of names) fields[name].value = next[name];
  fields.notation.value ||= BLANK.notation;
  fields.reading.value ||= BLANK.reading;
  selectTab(tabs.some(({ id }) => id === `tab-${next.tab}`) ? next.tab : "tree");
}

/**
 * Changes some fields, so that the browser's Back button undoes it.
 * @param {Partial<State>} changes
 */
function replace(changes) {
  history.replaceState(null, "", toFragment(state()));
  history.pushState(null, "");
  load({ ...state(), ...changes });
}

/** @param {string} name */
function selectTab(name) {
  tab = name;
  for (const each of tabs) {
    each.setAttribute("aria-selected", String(each.id === `tab-${name}`));
    each.tabIndex = each.id === `tab-${name}` ? 0 : -1;
  }
  panel.setAttribute("aria-labelledby", `tab-${name}`);
  void update();
}

/**
 * @param {string} notation
 * @returns {string}
 */
function titleOf(notation) {
  return [...fields.notation.options].find(({ value }) => value === notation)?.text ?? notation;
}

/**
 * @param {string} text
 * @param {Partial<State>} changes
 * @returns {HTMLElement}
 */
function offer(text, changes) {
  const made = button(text, () => replace(changes));
  made.className = "offer";
  return made;
}

/** @param {Answers["verdict"]} answer */
function showGrammar({ notation, better, messages }) {
  const isDetected = fields.notation.value === "detect";
  fields.notation
    .item(0)
    ?.replaceChildren(isDetected ? `Detected: ${titleOf(notation)}` : "Detect");
  byId("directives-label", HTMLElement).hidden = notation === "inline";
  byId("section-label", HTMLElement).hidden = notation !== "rfc";
  const reworded = messages.map((it) => ({ ...it, text: forThePage(it.text, notation, titleOf) }));
  byId("messages", HTMLElement).replaceChildren(
    ...(better ? [offer(`Read it as ${titleOf(better)}`, { notation: "detect" })] : []),
    ...grammar.show(reworded),
  );
}

/** @param {Verdict | null} verdict */
function showMistakes(verdict) {
  const { origins } = read(state());
  /** @type {Message[]} */
  const mistakes = (verdict?.mistakes ?? []).map((it) => ({
    ...it,
    span: it.span && [origins[it.span[0]] ?? 0, origins[it.span[1]] ?? 0],
  }));
  const wantsReturn =
    fields.reading.value === "plain" && /expected .*\\r.*, found/.test(verdict?.text ?? "");
  byId("mistakes", HTMLElement).replaceChildren(
    ...(wantsReturn ? [offer("Read the input with CRLF line ends", { reading: "crlf" })] : []),
    ...input.show(mistakes),
    ...(verdict?.more ? panels.excuse(`${verdict.more} more are not shown.`) : []),
  );
}

/** @param {Answers["verdict"]} answer */
function showVerdict({ verdict, invocation: code }) {
  const count = (verdict?.mistakes?.length ?? 0) + (verdict?.more ?? 0);
  [invocation, copyCode.disabled, verdictLine.className] = [
    code ?? "",
    code === null,
    verdict?.kind ?? "",
  ];
  const [word, detail] = {
    accepted: ["Accepted", verdict?.text === "1" ? "" : `Derivations: ${verdict?.text}`],
    rejected: ["Rejected", count === 1 ? "There is one mistake." : `There are ${count} mistakes.`],
    unknown: ["No verdict", verdict?.text],
    none: ["No verdict", "Mend the grammar first."],
  }[verdict?.kind ?? "none"];
  verdictLine.replaceChildren(element("strong", "", `${word}. `), detail ?? "");
}

/**
 * `undefined` if something else has been asked meanwhile.
 * @param {State} asked
 * @param {Verdict} verdict
 * @returns {Promise<Node[] | undefined>}
 */
async function contents(asked, verdict) {
  switch (asked.tab) {
    case "ambiguity":
      return ask("ambiguity", asked, seed).then((it) => it && panels.ambiguity(it, actions));
    case "steps":
      return ask("steps", asked, seed).then((it) => it && panels.steps(it));
    case "triangle":
      return ask("triangle", asked, seed).then((it) => it && panels.triangle(it));
    case "sentences":
      return ask("sentences", asked, seed).then((it) => it && panels.sentences(it, actions));
    case "code":
      return [element("pre", "", invocation)];
    default:
      return panels.tree(verdict);
  }
}

/** @returns {Promise<void>} */
async function update() {
  clearTimeout(timer);
  timer = 0;
  if (hasUnseen(fields.input.value)) return load({ ...state(), ...spell(read(state()).text) });
  history.replaceState(null, "", toFragment(state()));
  const asked = { ...state(), input: read(state()).text };
  panel.setAttribute("aria-busy", "true");
  verdictLine.className = "";
  verdictLine.textContent = "Working…";
  /** @type {Node[] | undefined} */
  let shown;
  try {
    const answer = await ask("verdict", asked, seed);
    // While the timer runs, the text has changed again.
    if (!answer || timer) return;
    showGrammar(answer);
    showMistakes(answer.verdict);
    showVerdict(answer);
    shown = answer.verdict
      ? await contents(asked, answer.verdict)
      : panels.excuse("The grammar has errors.");
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    if (!verdictLine.className)
      [verdictLine.className, verdictLine.textContent] = ["unknown", `No verdict. ${message}`];
    shown = panels.excuse(message);
  }
  if (!shown || timer) return;
  panel.replaceChildren(...shown);
  panel.setAttribute("aria-busy", "false");
}

/**
 * @param {string} text
 * @param {string} otherwise Where the text can be found, if the browser will not copy it.
 */
async function copy(text, otherwise) {
  try {
    await navigator.clipboard.writeText(text);
    notify("Copied.");
  } catch {
    notify(`Copy it from ${otherwise}.`);
  }
}

/** @param {string} text */
function notify(text) {
  const notice = byId("notice", HTMLElement);
  notice.textContent = text;
  setTimeout(() => (notice.textContent = ""), 4000);
}

for (const field of Object.values(fields)) {
  field.addEventListener("input", () => {
    if (field === grammar.area || !own) example.value = "";
    if (!example.value) own = state();
    panel.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(update, PAUSE);
  });
}
tabs.forEach((each, index) => {
  each.addEventListener("click", () => selectTab(each.id.slice("tab-".length)));
  each.addEventListener("keydown", (event) => {
    const target = {
      ArrowLeft: index - 1,
      ArrowRight: (index + 1) % tabs.length,
      Home: 0,
      End: -1,
    }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    tabs.at(target)?.focus();
    tabs.at(target)?.click();
  });
});
example.append(
  ...Object.keys(EXAMPLES).map((title) => new Option(title)),
  new Option("Your own", ""),
);
example.addEventListener("change", () => {
  if (own && example.value) notify("What you typed is under “Your own”.");
  replace(EXAMPLES[example.value] ?? own ?? {});
});
copyCode.addEventListener("click", () => copy(invocation, "the Rust tab"));
byId("copy-link", HTMLButtonElement).addEventListener("click", () =>
  copy(new URL(toFragment(state()), location.href).href, "the address bar"),
);

function openLink() {
  const linked = fromFragment(location.hash);
  example.value =
    Object.keys(EXAMPLES).find((title) => !linked || EXAMPLES[title]?.grammar === linked.grammar) ??
    "";
  if (!example.value) own = linked;
  load(linked ?? EXAMPLES[example.value] ?? state());
}
addEventListener("hashchange", openLink);
openLink();

// Joins the fields to the compiler, the panels and the link.

import { button, byId, element } from "dom";
import { Editor } from "editor";
import { ask } from "engine";
import { EXAMPLES } from "examples";
import { fromFragment, toFragment } from "link";
import * as panels from "panels";

/** How long typing must pause before the grammar is compiled, in milliseconds. */
const PAUSE = 150;

const [grammar, input] = [new Editor("grammar"), new Editor("input")];
const [notation, example] = [
  byId("notation", HTMLSelectElement),
  byId("example", HTMLSelectElement),
];
const [start, copyCode] = [byId("start", HTMLInputElement), byId("copy-code", HTMLButtonElement)];
const [panel, verdictLine] = [byId("panel", HTMLElement), byId("verdict", HTMLElement)];
const tabs = [...byId("tabs", HTMLElement).querySelectorAll("button")];

let [tab, invocation, seed, timer] = ["tree", "", 0, 0];

/** @type {Actions} */
const actions = {
  tryInput(text) {
    load({ ...state(), input: text, tab: "tree" });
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
  return {
    notation: notation.value,
    grammar: grammar.area.value,
    start: start.value,
    input: input.area.value,
    tab,
  };
}

/** @param {State} next */
function load(next) {
  [grammar.area.value, input.area.value, start.value, notation.value] = [
    next.grammar,
    next.input,
    next.start,
    next.notation,
  ];
  notation.value ||= "inline";
  selectTab(tabs.some(({ id }) => id === `tab-${next.tab}`) ? next.tab : "tree");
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

/** @param {Answers["verdict"]} answer */
function showVerdict({ messages, verdict, invocation: code }) {
  grammar.mark(messages);
  byId("messages", HTMLElement).replaceChildren(
    ...messages.map(({ text, span, isError }) => {
      const made = button(text, () => grammar.select(span));
      made.className = isError ? "" : "warning";
      return made;
    }),
  );
  input.mark(verdict?.span ? [{ span: verdict.span, isError: true }] : []);
  [invocation, copyCode.disabled, verdictLine.className] = [
    code ?? "",
    code === null,
    verdict?.kind ?? "",
  ];
  const [word, detail] = {
    accepted: ["Accepted", verdict?.text === "1" ? "" : `Derivations: ${verdict?.text}`],
    rejected: ["Rejected", verdict?.text],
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
  const asked = state();
  history.replaceState(null, "", toFragment(asked));
  panel.setAttribute("aria-busy", "true");
  verdictLine.className = "";
  verdictLine.textContent = "Working…";
  /** @type {Node[] | undefined} */
  let shown;
  try {
    const answer = await ask("verdict", asked, seed);
    // While the timer runs, the text has changed again.
    if (!answer || timer) return;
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
  const notice = byId("notice", HTMLElement);
  try {
    await navigator.clipboard.writeText(text);
    notice.textContent = "Copied.";
  } catch {
    notice.textContent = `Copy it from ${otherwise}.`;
  }
  setTimeout(() => (notice.textContent = ""), 4000);
}

for (const field of [grammar.area, input.area, start, notation]) {
  field.addEventListener("input", () => {
    if (field !== input.area) example.value = "";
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
example.addEventListener("change", () => load(EXAMPLES[example.value] ?? state()));
copyCode.addEventListener("click", () => copy(invocation, "the Rust tab"));
byId("copy-link", HTMLButtonElement).addEventListener("click", () =>
  copy(new URL(toFragment(state()), location.href).href, "the address bar"),
);

function openLink() {
  const linked = fromFragment(location.hash);
  example.value =
    Object.keys(EXAMPLES).find((title) => !linked || EXAMPLES[title]?.grammar === linked.grammar) ??
    "";
  load(linked ?? EXAMPLES[example.value] ?? state());
}
addEventListener("hashchange", openLink);
openLink();

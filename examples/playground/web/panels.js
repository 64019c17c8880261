// What each tab shows.

import { button, element, visible } from "dom";
import { pictures } from "tree";
import { triangle as drawTriangle } from "triangle";

/** @type {Record<string, string | undefined>} */
const CHANGES = { "+": "added", "-": "removed" };

/**
 * @param {string} text
 * @returns {Node[]}
 */
export function excuse(text) {
  return [element("p", "faint", text)];
}

/**
 * @param {Verdict} verdict
 * @returns {Node[]}
 */
export function tree({ kind, trees }) {
  if (kind !== "accepted")
    return excuse("Only an accepted input has a tree. The Sentences tab has some to try.");
  return trees.length ? [pictures(trees)] : excuse("The tree is too large to draw.");
}

/**
 * @param {Answers["ambiguity"]} answer
 * @param {Actions} actions
 * @returns {Node[]}
 */
export function ambiguity({ summary, sentence, advice, trees }, actions) {
  const tryIt =
    typeof sentence === "string"
      ? [" ", button("Use it as the input", () => actions.tryInput(sentence))]
      : [];
  return [element("p", "", summary, ...tryIt), ...advice.flatMap(excuse), pictures(trees)];
}

/**
 * @param {Answers["steps"]} answer
 * @returns {Node[]}
 */
export function steps(answer) {
  return answer.flatMap(({ title, notes, lines, more }, number) => {
    const rows = lines.map(([mark, name, sides]) =>
      element(
        "div",
        CHANGES[mark] ?? "",
        ...[mark, name, "→", sides].map((part) => element("span", "", part)),
      ),
    );
    return [
      element("h3", "", `${number}. ${title}`),
      ...(notes.length ? excuse(notes.join(". ")) : []),
      ...(rows.length ? [element("div", "lines", ...rows)] : excuse("Nothing changes.")),
      ...(more ? excuse(`${more} more lines are not shown.`) : []),
    ];
  });
}

/**
 * @param {Answers["triangle"]} answer
 * @returns {Node[]}
 */
export function triangle(answer) {
  return "excuse" in answer ? excuse(answer.excuse) : drawTriangle(answer);
}

/**
 * @param {Answers["sentences"]} answer
 * @param {Actions} actions
 * @returns {Node[]}
 */
export function sentences({ shortest, random }, actions) {
  if (!shortest.length && !random.length) return excuse("No sentence was found.");
  /** @param {string[]} texts */
  const list = (texts) =>
    element(
      "div",
      "sentences",
      ...texts.map((text) => button(visible(text), () => actions.tryInput(text))),
    );
  const reroll = button("Others", actions.reroll);
  reroll.id = "reroll";
  return [
    element("h3", "", "The shortest. Choose one to make it the input."),
    list(shortest),
    element("h3", "", "At random"),
    list(random),
    reroll,
  ];
}

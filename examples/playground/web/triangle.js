// Draws the CYK table. Pointing at a cell, or focusing it, shows the cells that it is made from.

import { element, visible } from "dom";

const HINT = "Point at a cell, or move to it with the arrow keys, to see what it is made from.";
/** By key: the change in length, and in start. @type {Record<string, [number, number] | undefined>} */
const MOVES = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/**
 * @param {Triangle} triangle
 * @returns {Node[]}
 */
export function triangle({ symbols, rows, isAccepted }) {
  const origins = element("pre", "faint", HINT);
  origins.id = "origins";
  origins.setAttribute("aria-live", "polite");
  const buttons = rows.map((row) =>
    row.map(({ names }) => element("button", names.length ? "" : "vacant", names.join(" ") || "·")),
  );
  /** @type {(length: number, start: number) => HTMLButtonElement | undefined} */
  const at = (length, start) => buttons[length - 1]?.[start];
  /** @type {(length: number, start: number) => string} */
  const text = (length, start) =>
    `“${symbols
      .slice(start, start + length)
      .map(visible)
      .join(" ")}”`;

  /** @type {(cell: Cell, length: number, start: number) => void} */
  const show = (cell, length, start) => {
    for (const button of buttons.flat()) {
      button.classList.remove("current", "origin");
      button.tabIndex = button === at(length, start) ? 0 : -1;
    }
    at(length, start)?.classList.add("current");
    const lines = cell.origins.map(({ rule, split }) => {
      at(split, start)?.classList.add("origin");
      at(length - split, start + split)?.classList.add("origin");
      return `${rule}    from ${text(split, start)} and ${text(length - split, start + split)}`;
    });
    const direct = cell.names.map((name) => `${name} → ${text(length, start)}`);
    origins.textContent =
      (length === 1 ? direct : lines).join("\n") || `No symbol derives ${text(length, start)}.`;
  };

  rows.forEach((row, index) =>
    row.forEach((cell, start) => {
      const [length, button] = [index + 1, at(index + 1, start)];
      if (!button) return;
      button.tabIndex = length === rows.length ? 0 : -1;
      button.addEventListener("pointerenter", () => show(cell, length, start));
      button.addEventListener("focus", () => show(cell, length, start));
      button.addEventListener("keydown", (event) => {
        const move = MOVES[event.key];
        if (!move) return;
        event.preventDefault();
        at(length + move[0], start + move[1])?.focus();
      });
    }),
  );
  at(rows.length, 0)?.classList.toggle("accepted", isAccepted);

  const body = buttons.map((row, index) =>
    element(
      "tr",
      "",
      element("th", "", String(index + 1)),
      ...row.map((button) => element("td", "", button)),
    ),
  );
  const foot = element(
    "tr",
    "",
    element("td", ""),
    ...symbols.map((symbol) => element("th", "", visible(symbol))),
  );
  const table = element(
    "table",
    "",
    element("tbody", "", ...body.reverse()),
    element("tfoot", "", foot),
  );
  const legend = element(
    "p",
    "faint",
    "Each cell holds the symbols of the normal form that derive a part of the input. Its row is that part's length, and its column the start.",
  );
  return [legend, element("div", "triangle", table), origins];
}

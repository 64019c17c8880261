// Draws trees.

import { button, element, visible } from "dom";

const LEVEL = 54;
const HEIGHT = 26;
const CHARACTER = 7.9;
const PADDING = 16;
const GAP = 8;
const LONGEST_LABEL = 40;
/** A tree that has shrunk to less than this can be enlarged. */
const READABLE = 0.75;

/**
 * @typedef {object} Box
 * @property {TreeNode | undefined} node The rule, unless this is text.
 * @property {string} label
 * @property {number} width That of its own box.
 * @property {number} room That of all of its subtree.
 * @property {number} levels
 * @property {Box[]} children
 */

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 * @returns {SVGElement}
 */
function shape(tag, attributes, ...children) {
  const made = /** @type {SVGElement} */ (
    document.createElementNS("http://www.w3.org/2000/svg", tag)
  );
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {TreeNode} node
 * @returns {Box}
 */
function measure(node) {
  const name = node.label ? `${node.rule} #${node.label}` : node.rule;
  const characters = [...(name ?? visible(node.text ?? ""))];
  const label =
    characters.slice(0, LONGEST_LABEL).join("") + (characters.length > LONGEST_LABEL ? "…" : "");
  // A rule with no children still has its text, which may be empty.
  const below =
    node.rule !== undefined && !node.children?.length
      ? [{ start: node.start, end: node.end, text: node.text ?? "" }]
      : (node.children ?? []);
  const children = below.map(measure);
  const wide =
    label.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu)
      ?.length ?? 0;
  const width = ([...label].length + wide) * CHARACTER + PADDING;
  const room = Math.max(
    width + GAP,
    children.reduce((sum, child) => sum + child.room, 0),
  );
  const levels = 1 + Math.max(0, ...children.map((child) => child.levels));
  return { node: node.rule === undefined ? undefined : node, label, width, room, levels, children };
}

/**
 * What makes a node the same in another tree.
 * @param {TreeNode} node
 * @returns {string}
 */
function key(node) {
  return JSON.stringify([
    node.rule,
    node.alternative,
    node.start,
    node.children?.map((child) => child.end),
  ]);
}

/**
 * @param {TreeNode} node
 * @returns {string[]}
 */
function keys(node) {
  return [key(node), ...(node.children ?? []).flatMap(keys)];
}

/**
 * @param {TreeNode} root
 * @param {Set<string> | undefined} others The nodes of the other tree, if there is one.
 * @returns {SVGElement}
 */
function draw(root, others) {
  const top = measure(root);
  const [edges, boxes] = [shape("g", {}), shape("g", {})];
  /**
   * Returns the middle of its box.
   * @param {Box} box
   * @param {number} left
   * @param {number} y
   * @returns {number}
   */
  const place = (box, left, y) => {
    let next = left + (box.room - box.children.reduce((sum, child) => sum + child.room, 0)) / 2;
    const middles = box.children.map((child) =>
      place(child, (next += child.room) - child.room, y + LEVEL),
    );
    const centre = ((middles[0] ?? left) + (middles.at(-1) ?? left + box.room)) / 2;
    const x = Math.min(
      Math.max(centre, left + box.width / 2 + 1),
      left + box.room - box.width / 2 - 1,
    );
    const [from, to] = [y + HEIGHT, y + LEVEL];
    edges.append(
      ...middles.map((middle) =>
        shape("path", {
          d: `M${x} ${from}C${x} ${(from + to) / 2} ${middle} ${(from + to) / 2} ${middle} ${to}`,
        }),
      ),
    );
    const kind = box.node
      ? others && !others.has(key(box.node))
        ? "rule differs"
        : "rule"
      : "token";
    boxes.append(
      shape(
        "g",
        { class: kind },
        shape("rect", {
          x: x - box.width / 2,
          y,
          width: box.width,
          height: HEIGHT,
          rx: box.node ? HEIGHT / 2 : 5,
        }),
        shape("text", { x, y: y + HEIGHT / 2 }, box.label),
      ),
    );
    return x;
  };
  place(top, 0, 1);
  const height = (top.levels - 1) * LEVEL + HEIGHT + 2;
  return shape(
    "svg",
    {
      viewBox: `0 0 ${top.room} ${height}`,
      width: top.room,
      role: "img",
      "aria-label": `A tree of ${describe(root)}`,
    },
    edges,
    boxes,
  );
}

/**
 * @param {TreeNode} node
 * @returns {string}
 */
function describe(node) {
  return node.children?.length
    ? `${node.rule} (${node.children.map(describe).join(" ")})`
    : `${node.rule ?? ""} ${node.text}`.trim();
}

/**
 * All of a picture, however wide, with a button to see it at full size around its root.
 * @param {SVGElement} picture
 * @param {Node[]} caption
 * @returns {HTMLElement}
 */
function figure(picture, caption) {
  const [width, view] = [Number(picture.getAttribute("width")), element("div", "", picture)];
  const zoom = button("Enlarge", () => {
    zoom.textContent = made.classList.toggle("enlarged") ? "Show all of it" : "Enlarge";
    const root = picture.querySelector("g:last-child > g:last-child > text");
    view.scrollLeft = Number(root?.getAttribute("x")) - view.clientWidth / 2;
  });
  const made = element("figure", "", ...caption, zoom, view);
  made.style.setProperty("--width", `${width}px`);
  zoom.hidden = true;
  // Showing the button at once would resize what is being observed.
  const offerZoom = () => (zoom.hidden = view.clientWidth + 1 >= READABLE * width);
  new ResizeObserver(() => requestAnimationFrame(offerZoom)).observe(view);
  return made;
}

/**
 * One tree, or two with their differences marked.
 * @param {string[]} json
 * @returns {HTMLElement}
 */
export function pictures(json) {
  /** @type {TreeNode[]} */
  const trees = json.map((text) => JSON.parse(text));
  const figures = trees.map((tree, index) => {
    const other = trees[1 - index];
    const caption = other
      ? [element("figcaption", "", index === 0 ? "The preferred tree" : "Another tree")]
      : [];
    return figure(draw(tree, other && new Set(keys(other))), caption);
  });
  const note =
    json[0] === json[1] && json.length === 2
      ? [
          element(
            "p",
            "faint",
            "They look alike, because they differ only inside a group or a repetition.",
          ),
        ]
      : [];
  return element("div", "", ...note, element("div", "trees", ...figures));
}

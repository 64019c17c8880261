// Text only ever enters the page through these, as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 * @returns {HTMLButtonElement}
 */
export function button(text, action) {
  const made = element("button", "", text);
  made.addEventListener("click", action);
  return made;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * `text` with a sign in place of each character that would not show.
 * @param {string} text
 * @returns {string}
 */
export function visible(text) {
  if (text === "") return "ε";
  /** @param {string} character */
  const sign = (character) => JSON.stringify(character).slice(1, -1);
  return text.trim() === ""
    ? text.replaceAll(" ", "␣").replace(/\p{Cc}/gu, sign)
    : text.replace(/\p{Cc}/gu, sign);
}

// Keeps the state in the part of the address that no server sees.

/** What a link means by a field that it lacks. @type {State} */
export const BLANK = {
  notation: "inline",
  grammar: "",
  start: "",
  section: "",
  directives: "",
  input: "",
  reading: "plain",
  tab: "tree",
};

/**
 * @param {State} state
 * @returns {string}
 */
export function toFragment(state) {
  return `#${new URLSearchParams({ ...state })}`;
}

/**
 * @param {string} fragment
 * @returns {State | undefined}
 */
export function fromFragment(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  return fields.has("grammar") ? { ...BLANK, ...Object.fromEntries(fields) } : undefined;
}

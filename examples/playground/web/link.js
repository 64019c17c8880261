// Keeps the state in the part of the address that no server sees.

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
  const grammar = fields.get("grammar");
  if (grammar === null) return undefined;
  return {
    grammar,
    notation: fields.get("notation") ?? "inline",
    start: fields.get("start") ?? "",
    input: fields.get("input") ?? "",
    tab: fields.get("tab") ?? "tree",
  };
}

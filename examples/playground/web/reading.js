// A text area holds no carriage return, and shows no control character. So the input has three readings.

/** @type {Record<string, string | undefined>} */
const ESCAPES = { "\\n": "\n", "\\r": "\r", "\\t": "\t", "\\\\": "\\" };
const PIECE = /\\x[0-9a-f]{2}|\\u\{(?:10|[0-9a-f])?[0-9a-f]{1,4}\}|\\[nrt\\]|[^]/giu;
const UNSEEN = /[^\P{Cc}\n\t]/u;

/**
 * @param {string} piece
 * @param {string} reading
 * @returns {string}
 */
function meaning(piece, reading) {
  if (reading === "crlf") return piece.replace("\n", "\r\n");
  const digits = /^\\[xu]\{?([0-9a-f]+)/i.exec(piece)?.[1];
  if (reading !== "escapes") return piece;
  return digits ? String.fromCodePoint(parseInt(digits, 16)) : (ESCAPES[piece] ?? piece);
}

/**
 * The input, and for each offset in it the offset in what is typed.
 * @param {Pick<State, "input" | "reading">} state
 * @returns {{text: string, origins: number[]}}
 */
export function read({ input, reading }) {
  /** @type {number[]} */
  const origins = [];
  const text = input.replace(reading === "escapes" ? PIECE : /[^]/gu, (piece, at) => {
    const meant = meaning(piece, reading);
    origins.push(...Array(meant.length).fill(at));
    return meant;
  });
  return { text, origins: [...origins, input.length] };
}

/**
 * What to type for `text`, in the simplest reading that shows all of it.
 * @param {string} text
 * @returns {Pick<State, "input" | "reading">}
 */
export function spell(text) {
  if (!UNSEEN.test(text)) return { input: text, reading: "plain" };
  /** @param {string} character */
  const escape = (character) =>
    Object.keys(ESCAPES).find((it) => ESCAPES[it] === character) ??
    `\\x${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return { input: text.replace(/[^\P{Cc}\n]|\\/gu, escape), reading: "escapes" };
}

/**
 * Whether typed text holds a control character that would not show.
 * @param {string} typed
 * @returns {boolean}
 */
export function hasUnseen(typed) {
  return UNSEEN.test(typed);
}

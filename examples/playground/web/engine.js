// Asks the compiler questions, one at a time. A new question ends the last.

import { byId } from "dom";

const PATIENCE_SECONDS = 20;

/** @type {Worker | undefined} */
let worker;
/** Ends the question that is being answered. @type {(() => void) | undefined} */
let abandon;

/**
 * @param {string} id
 * @returns {Blob}
 */
function embedded(id) {
  const bytes = atob(byId(id, HTMLScriptElement).text.trim());
  return new Blob([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))], {
    type: "text/javascript",
  });
}

const script = URL.createObjectURL(embedded("worker"));
const module = await new Response(
  embedded("engine").stream().pipeThrough(new DecompressionStream("gzip")),
).arrayBuffer();

/**
 * Gives `undefined` if another question comes first, and fails if the compiler does or takes too long.
 * @template {keyof Answers} Topic
 * @param {Topic} topic
 * @param {State} state
 * @param {number} seed
 * @returns {Promise<Answers[Topic] | undefined>}
 */
export function ask(topic, state, seed) {
  abandon?.();
  const bytes = worker ? undefined : module;
  const asked = (worker ??= new Worker(script));
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => fail(`This took more than ${PATIENCE_SECONDS} seconds, and was stopped.`),
      1000 * PATIENCE_SECONDS,
    );
    /** @param {boolean} isSound */
    const finish = (isSound) => {
      clearTimeout(timer);
      abandon = undefined;
      asked.onmessage = null;
      if (!isSound) {
        asked.terminate();
        worker = undefined;
      }
    };
    /** @param {string} message */
    const fail = (message) => {
      finish(false);
      reject(new Error(message));
    };
    abandon = () => {
      finish(false);
      resolve(undefined);
    };
    /** @param {MessageEvent<{answer?: string, failure?: string}>} event */
    asked.onmessage = ({ data }) => {
      if (data.answer === undefined)
        return fail(`The compiler stopped, perhaps for want of memory (${data.failure}).`);
      finish(true);
      resolve(JSON.parse(data.answer));
    };
    // JSON would write half of a surrogate pair as an escape that no Rust string can hold.
    const question = JSON.stringify({ ...state, topic, seed }, (_, it) =>
      typeof it === "string" ? it.toWellFormed() : it,
    );
    asked.postMessage({ bytes, question });
  });
}

// Runs the compiler apart from the page, so that a slow grammar cannot freeze that.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} playground_buffer
 * @property {() => number} playground_answer
 */

/** @type {Promise<Exports> | undefined} */
let engine;

/** @param {MessageEvent<{bytes?: ArrayBuffer, question: string}>} event */
self.onmessage = async ({ data: { bytes, question } }) => {
  try {
    engine ??= WebAssembly.instantiate(bytes ?? new ArrayBuffer(0)).then(
      ({ instance }) => /** @type {Exports} */ (instance.exports),
    );
    const { memory, playground_buffer: buffer, playground_answer: answer } = await engine;
    /** @param {number} length */
    const view = (length) => {
      // Asking for the buffer may grow the memory, so it comes first.
      const start = buffer(length) >>> 0;
      return new Uint8Array(memory.buffer, start, length);
    };
    const encoded = new TextEncoder().encode(question);
    view(encoded.length).set(encoded);
    self.postMessage({ answer: new TextDecoder().decode(view(answer())) });
  } catch (error) {
    self.postMessage({ failure: String(error) });
  }
};

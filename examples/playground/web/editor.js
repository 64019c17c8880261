// A text area with places marked in it.

import { button, byId, element } from "dom";

export class Editor {
  /** @param {string} id */
  constructor(id) {
    this.area = byId(id, HTMLTextAreaElement);
    this.marks = byId(`${id}-marks`, HTMLPreElement);
    this.area.addEventListener("scroll", () => (this.marks.scrollTop = this.area.scrollTop));
    // Old marks would lie under the wrong text.
    this.area.addEventListener("input", () => this.marks.replaceChildren());
  }

  /**
   * Marks their places, and returns a button for each that goes there.
   * @param {Message[]} messages
   * @returns {HTMLElement[]}
   */
  show(messages) {
    this.mark(messages);
    return messages.map(({ text, span, isError }) => {
      const made = button(text, () => this.select(span));
      made.className = isError ? "" : "warning";
      return made;
    });
  }

  /** @param {Message[]} places */
  mark(places) {
    const text = this.area.value;
    const marked = places.flatMap(({ span, isError }) => (span ? [{ span, isError }] : []));
    /** @type {(Node | string)[]} */
    const parts = [];
    let at = 0;
    for (const {
      span: [start, end],
      isError,
    } of marked.sort((one, other) => one.span[0] - other.span[0])) {
      if (start < at) continue;
      parts.push(
        text.slice(at, start),
        element("mark", isError ? "" : "warning", text.slice(start, end)),
      );
      at = end;
    }
    this.marks.replaceChildren(...parts, `${text.slice(at)}\n`);
    this.marks.scrollTop = this.area.scrollTop;
    this.area.setAttribute("aria-invalid", String(places.some((place) => place.isError)));
  }

  /** @param {Span | null} span */
  select(span) {
    this.area.focus();
    if (span) this.area.setSelectionRange(...span);
  }
}

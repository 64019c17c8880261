// The compiler's help speaks of the macro. This makes it speak of the page's fields.

/**
 * @param {string} help
 * @param {(notation: string) => string} titleOf
 * @returns {string}
 */
function forFile(help, titleOf) {
  return help
    .replace(/`(?:as rfc )?section "([^"]*)"`/g, "“$1” in the Section field")
    .replace(/: add `include "[^"]*" as rfc;`/, ": paste its rules in too")
    .replace(
      /(include (?:it|the file) |write )?`(?:include "[^"]*" )?as (\w+);?`/g,
      (_, verb, notation) => `${verb ? "choose " : ""}the notation “${titleOf(notation)}”`,
    )
    .replace(" in the macro, include a file that defines it", " under Directives")
    .replace("in the macro", "under Directives")
    .replace(", or give the command `--allow-code`,", "")
    .replace(/`start <?([^;`>]*)>?;`/g, "“$1” in the Start field")
    .replace(
      /`(?:allow|input|token|skip) [^`]*`(?!.*`(?:allow|input|token|skip) )/,
      "$& under Directives",
    );
}

/**
 * @param {string} message
 * @param {string} notation
 * @param {(notation: string) => string} titleOf
 * @returns {string}
 */
export function forThePage(message, notation, titleOf) {
  return message.replace(/^help: .*/gm, (help) =>
    notation === "inline"
      ? help.replace(/put it in a file and write .*/, `choose the notation “${titleOf("ebnf")}”`)
      : forFile(help, titleOf),
  );
}

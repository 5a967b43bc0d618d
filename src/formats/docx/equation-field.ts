// Reads the fractions, roots and bars of the EQ field, which is how equations were typed before Word had an editor for
// them. For example, \f(1,\r(2)) is one over the root of two.
import { writeMathTokens } from "./math-text.js";

const MAX_LENGTH = 400;
const TOKEN = /((?:\\[a-z]+ ?\d* ?){1,3})\(|\\[,;()\\]|[(),;\\]|[^(),;\\]+/gi;

function writeCommand(command: string, [first = "", second]: string[]): string | undefined {
  if (command === "\\f" && second) return `<mfrac>${first}${second}</mfrac>`;
  if (command === "\\r")
    return second && first !== "<mrow></mrow>"
      ? `<mroot>${second}${first}</mroot>`
      : `<msqrt>${second ?? first}</msqrt>`;
  if (command === "\\x\\to" && !second) return `<menclose notation="top">${first}</menclose>`;
  return undefined;
}

/** Returns MathML, or undefined if the field uses any other command. */
export function readEquationField(instruction: string): string | undefined {
  if (instruction.length > MAX_LENGTH) return undefined;
  // Where the comma is the decimal sign, arguments are separated by semicolons.
  const separator = instruction.includes(";") ? ";" : ",";
  const open = [{ command: "", parts: [""] }];
  const append = (html: string) => open.at(-1)!.parts.push(open.at(-1)!.parts.pop()! + html);
  const write = (text: string) => writeMathTokens(text, { isUpright: false, isBold: false }).join("");
  for (const [token, command] of instruction.matchAll(TOKEN)) {
    if (token === "\\") return undefined;
    if (token === "(" || command) open.push({ command: command?.replaceAll(" ", "").toLowerCase() ?? "", parts: [""] });
    else if (token === separator && open.at(-1)!.command) open.at(-1)!.parts.push("");
    else if (token === ")" && open.length > 1) {
      const closed = open.pop()!;
      const parts = closed.parts.map((part) => `<mrow>${part}</mrow>`);
      const html = closed.command ? writeCommand(closed.command, parts) : write("(") + parts[0]! + write(")");
      if (html === undefined || parts.length > 2) return undefined;
      append(html);
    } else append(write(token.replace(/^\\/, "")));
  }
  return open.length === 1 ? `<math>${open[0]!.parts[0]!}</math>` : undefined;
}

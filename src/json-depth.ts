import { LIMITS } from "./limits.js";

const [QUOTE, BACKSLASH, NEWLINE] = [0x22, 0x5c, 0x0a];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** The line on which JSON is first nested deeper than the limit, or undefined if it never is. */
export function findTooDeepLine(json: string): number | undefined {
  let [depth, line, isInString] = [0, 1, false];
  for (let position = 0; position < json.length; position++) {
    const code = json.charCodeAt(position);
    if (code === NEWLINE) [line, isInString] = [line + 1, false];
    else if (code === QUOTE) isInString = !isInString;
    else if (isInString) position += Number(code === BACKSLASH);
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_LIST || code === OPEN_OBJECT) && ++depth > LIMITS.nestingDepth) return line;
  }
  return undefined;
}

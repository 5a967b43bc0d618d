// Text that was converted from a PDF often has a question's number at the end of the previous question's last line.
import { parseField } from "./fields.js";
import { isNumberLabel, parseLabel } from "./labels.js";
import { looksLikeQuestion, sliceLine, splitLine, type Line } from "./lines.js";
import { parseStart, type Start } from "./question-starts.js";
import { isQuestionWord } from "./vocabulary.js";

const NUMBER_IN_LINE = /(?<=\s)(?:\p{L}{1,12}\.? ?)?\d{1,6}(?:[.:)](?!\d)|$)/gu;
const MAX_NUMBERS_IN_LINE = 200;

const isNumbered = (start: Start | undefined) =>
  start?.number !== undefined && (start.shape === "" || isQuestionWord(start.shape));

/** A bare number may be anything, so it must stand between the end of a question and the text of another. */
function separatesQuestions(line: Line, rest: Line, next: Line | undefined): boolean {
  const label = parseLabel(line.text)?.name;
  const endsQuestion = (!!label && !isNumberLabel(label)) || parseField(line)?.field === "key";
  const asks = looksLikeQuestion(rest.text) || parseLabel(next?.text ?? "")?.name === "A";
  return endsQuestion && asks && /^\p{L}/u.test(rest.text);
}

function findNextNumber(line: Line, last: Start, next: Line | undefined): number | undefined {
  let tried = 0;
  for (const { 0: whole, index } of line.text.matchAll(NUMBER_IN_LINE)) {
    if (Number(/\d+/.exec(whole)![0]) !== last.number! + 1) continue;
    if (++tried > MAX_NUMBERS_IN_LINE) break;
    const offset = last.shape === "" ? index + whole.search(/\d/) : index;
    const tail = sliceLine(line, offset);
    const start = parseStart(tail);
    if (start?.shape !== last.shape || start.number !== last.number! + 1 || start.form !== last.form) continue;
    const rest = sliceLine(tail, start.end);
    if (last.shape === "" ? separatesQuestions(line, rest, next) : rest.text !== "" || next) return offset;
  }
  return undefined;
}

/** Starts a line at each number that continues the document's numbering, unless that number has a line of its own. */
export function splitJoinedStarts(lines: readonly Line[]): Line[] {
  const starts = lines.map(parseStart).map((start) => (isNumbered(start) ? start : undefined));
  const following = new Map<Start, number | undefined>();
  const latest = new Map<string, Start>();
  for (const start of starts) {
    if (!start) continue;
    const previous = latest.get(start.shape);
    if (previous) following.set(previous, start.number);
    latest.set(start.shape, start);
  }
  const isWorded = [...latest.keys()].some((shape) => shape !== "");
  let last: Start | undefined;
  let nextOwn: number | undefined;
  return lines.flatMap((line, at) => {
    const start = starts[at];
    if (start && (start.shape !== "" || !isWorded)) [last, nextOwn] = [start, following.get(start)];
    const parts = [line];
    while (last && !line.heading && nextOwn !== last.number! + 1 && parts.length <= MAX_NUMBERS_IN_LINE) {
      const offset = findNextNumber(parts.at(-1)!, last, lines[at + 1]);
      if (offset === undefined) break;
      last = { ...last, number: last.number! + 1 };
      const [before, rest] = splitLine(parts.pop()!, [offset]);
      parts.push(before!, { ...rest!, continues: false });
    }
    return parts;
  });
}

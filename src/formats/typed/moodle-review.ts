// Text that was copied from the review of a Moodle quiz has the page's labels, and one student's answers and marks.
import { sliceLine, type Line } from "./lines.js";

const MARK = /^Mark(?:ed| -?[\d.,]{1,9}) out of [\d.,]{1,9}$/;
const FLAG = /^(?:Not flagged|Flagged)? ?(?:Flag question|Remove flag)$|^Question text$/;
const STATE = /^(?:Correct|Incorrect|Partially correct|Complete|Not (?:yet )?answered|Answer saved|Not flagged)$/;
const PROMPT = /^(?:Question \d{1,4} ?)?(?:Select one(?: or more)?:|Answer)$/;
/** "Answer:" gives what the student typed. The key comes after "The correct answer is". */
const ABOUT_ATTEMPT =
  /^(?:Your answer is (?:correct|incorrect|partially correct)\.|You have correctly selected \d{1,2}\.|Clear my choice)$|^Answer:/;
const TRUTH_KEY = /^The correct answer is '(True|False)'\.$/;
const VERDICT = /(?<=[^\s.)]|.{3}[.)])\s(?:Correct|Incorrect)$/;

/** Returns the lines of the questions, and the lines that only belong to the page. */
export function removeReviewLabels(all: readonly Line[]): { lines: readonly Line[]; removed: Line[] } {
  if (!all.some(({ text }) => MARK.test(text) || FLAG.test(text))) return { lines: all, removed: [] };
  const [lines, removed]: [Line[], Line[]] = [[], []];
  const hasKeys = all.some(({ text }) => text.startsWith("The correct answer"));
  let isInChoices = false;
  for (const line of all) {
    const { text } = line;
    const truth = TRUTH_KEY.exec(text)?.[1];
    const previous = lines.at(-1)?.text ?? "";
    if (/^Question \d{1,4}$/.test(text) || text === "Feedback") isInChoices = false;
    if (PROMPT.test(text)) isInChoices = true;
    const isState = STATE.test(text) && !/^\p{L}\.$/u.test(previous);
    const isAboutAttempt = ABOUT_ATTEMPT.test(text) && (hasKeys || !/^Answer: ?\p{L}$/u.test(text));
    if (isState || isAboutAttempt || [MARK, FLAG, PROMPT].some((pattern) => pattern.test(text))) removed.push(line);
    else if (truth) {
      while (/^(?:True|False|Feedback)$/.test(lines.at(-1)?.text ?? "")) removed.push(lines.pop()!);
      lines.push({ ...line, text: `Answer: ${truth}`, runs: [{ text: `Answer: ${truth}` }] });
    } else lines.push(isInChoices ? sliceLine(line, 0, VERDICT.exec(text)?.index) : line);
  }
  return { lines, removed };
}

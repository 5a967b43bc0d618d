// Warns of text that was read as the start of a question, but may be something else.
import { plural, quote } from "../../wording.js";
import { warningAt, type Problem } from "../conversion/reading.js";
import { EMBEDDED } from "./document.js";
import { countBy, hasBreakBefore, looksLikeQuestion } from "./lines.js";
import type { TypedQuestion } from "./typed-question.js";

/** Without a number, nothing shows where the explanation of one question ends and the next question starts. */
function mayStartWithExplanation({ start, stem }: TypedQuestion, isSpaced: boolean): boolean {
  const [line, ...rest] = stem;
  if (start || !line || rest.length === 0 || rest.every(({ text }) => text === EMBEDDED)) return false;
  if (looksLikeQuestion(line.text) || /[:：]$/.test(line.text)) return false;
  return rest.some(hasBreakBefore) || (/[.!。]$/.test(line.text) && !(isSpaced && hasBreakBefore(line)));
}

function warnOfExplanations(questions: readonly TypedQuestion[]): Problem[] {
  const isSpaced = questions.filter(({ first }) => hasBreakBefore(first)).length >= questions.length / 2;
  return questions
    .slice(1)
    .filter((question) => mayStartWithExplanation(question, isSpaced))
    .map(({ stem: [line] }) =>
      warningAt(
        line!.place,
        "doubtful",
        `${quote(line!.text)} was read as the start of a question. If it explains the question before it, write "Explanation:" before it.`,
      ),
    );
}

/** A page from a learning platform repeats labels such as "Mark 1.00 out of 1.00" above each question. */
function warnOfPageLabels(questions: readonly TypedQuestion[]): Problem[] {
  const labelsOf = ({ stem }: TypedQuestion) =>
    stem
      .slice(0, -1)
      .slice(0, 5)
      .filter(({ text }) => /^\p{L}[^?:;{}()]{5,50}$/u.test(text));
  const pattern = ({ text }: { text: string }) => text.replace(/\d/g, "0");
  const labels = questions.flatMap(labelsOf);
  const counts = countBy(labels, pattern);
  const label = labels.find((line) => counts.get(pattern(line))! >= Math.max(2, questions.length * 0.8));
  if (!label) return [];
  const message = `${plural(counts.get(pattern(label))!, "question")} have a line such as ${quote(label.text)} in their text. If it is a label of the page that you copied, delete these lines.`;
  return [warningAt(label.place, "doubtful", message)];
}

export const warnOfStems = (questions: readonly TypedQuestion[]) => [
  ...warnOfPageLabels(questions),
  ...warnOfExplanations(questions),
];

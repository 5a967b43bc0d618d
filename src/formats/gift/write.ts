import { htmlToText } from "../../questions/html.js";
import type { BankQuestion } from "../../questions/question.js";
import { moodlePercent, toMoodlePattern, withCredits } from "../conversion/credit.js";
import { extrasComment, extrasOf, wholeQuestion } from "../conversion/extras.js";
import { encodePath, inPlainOrHtml, isPlainTrueFalse } from "../conversion/writing.js";
import { categoryOfTopic, fitsCategory } from "../moodle/category.js";

const escape = (text: string) => text.replace(/[\\:#={}~]/g, "\\$&").replace(/\r?\n|\r/g, "\\n");

/** A text that starts like a weight or a format gets its real format before it. */
const inner = (text: string, format: string) => (/^[%[]/.test(text) ? `[${format}]` : "") + escape(text);

/** GIFT has no blanks, no way to escape "->", and tells choices from typed answers by there being a wrong one. */
export function fitsGift(question: BankQuestion): boolean {
  switch (question.type) {
    case "fill-in-blanks":
      return false;
    case "matching":
      return (
        question.pairs.length + question.distractors.length > 1 &&
        !question.pairs.some(({ prompt }) => prompt.includes("->"))
      );
    case "short-answer":
      return !question.answers.some(({ text, feedback = "" }) => `${text} ${feedback}`.includes("->"));
    default:
      return (
        question.type === "multiple" ||
        question.choices.length === 0 ||
        question.choices.some(({ correct }) => !correct)
      );
  }
}

/** `isConverted`: the question was plain. Matches are never read as HTML, so they are written as they were. */
function answersOf(question: BankQuestion, isConverted: boolean): string[] {
  const text = (content: string) => inner(content, question.format);
  const note = ({ feedback }: { feedback?: string }) => (feedback === undefined ? "" : `#${text(feedback)}`);
  const weight = (credit = 1) => `%${moodlePercent(credit)}%`;
  if (isPlainTrueFalse(question)) {
    const [right, wrong] = [true, false].map((side) =>
      note(question.choices.find(({ correct }) => correct === side)!),
    ) as [string, string];
    return [`${question.choices[0]!.correct ? "TRUE" : "FALSE"}${right && !wrong ? "#" : wrong}${right}`];
  }
  switch (question.type) {
    case "short-answer":
      return question.answers.map(
        (answer) => `=${weight(answer.credit)}${text(toMoodlePattern(answer))}${note(answer)}`,
      );
    case "numerical":
      return [
        "#",
        ...question.answers.map(
          (answer) => `=${weight(answer.credit)}${answer.value}:${answer.tolerance}${note(answer)}`,
        ),
      ];
    case "matching":
      return [...question.pairs, ...question.distractors.map((match) => ({ prompt: "", match }))].map(
        ({ prompt, match }) => `=${text(prompt)} -> ${escape(isConverted ? htmlToText(match) : match)}`,
      );
    default:
      return withCredits(question).map((choice) => {
        const marker =
          choice.correct && question.type !== "multiple" ? "=" : `~${choice.credit === 0 ? "" : weight(choice.credit)}`;
        return marker + text(choice.text) + note(choice);
      });
  }
}

function writeQuestion(stored: BankQuestion): string {
  if (!fitsGift(stored)) return `// ${extrasComment(wholeQuestion(stored))!}`;
  const question = inPlainOrHtml(stored, (name) => `@@PLUGINFILE@@/${encodePath(name)}`);
  const { id, tags, title, format, text, feedback } = question;
  const fitsLabels = ![id, ...tags].some((label) => /[\\[]/.test(label));
  const labels = [["id", id], ...tags.map((tag) => ["tag", tag])].map(
    ([kind, label]) => `[${kind!}:${label!.replaceAll("]", "\\]")}]`,
  );
  const extras = extrasOf(stored, [
    ...["format", "difficulty", "points", "retired", "shuffleChoices", "choices.fixed"],
    ...["feedbackIfCorrect", "feedbackIfWrong", "caseSensitive", "unit", "rubric"],
    ...(fitsLabels ? [] : ["id", "tags"]),
    !fitsCategory(stored.topic) && "topic",
    stored.type === "true-false" && !isPlainTrueFalse(stored) && "type",
  ]);
  const comments = [fitsLabels ? labels.join(" ") : undefined, extrasComment(extras)].flatMap((comment) =>
    comment ? `// ${comment}` : [],
  );
  const body = [
    ...answersOf(question, stored.format !== format),
    ...(feedback === null ? [] : [`####${inner(feedback, format)}`]),
  ];
  const head = `${title === undefined ? "" : `::${escape(title)}::`}[${format}]${escape(text)} {`;
  return [...comments, head, ...body.map((line) => `\t${line}`), "}"].join("\n");
}

export function* writeGift(questions: readonly BankQuestion[]): Generator<string> {
  for (const [place, question] of questions.entries()) {
    if (question.topic !== questions[place - 1]?.topic) yield `$CATEGORY: ${categoryOfTopic(question.topic)}\n\n`;
    yield `${writeQuestion(question)}\n\n`;
  }
}

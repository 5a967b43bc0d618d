import { htmlToText } from "../../questions/html.js";
import type { BankQuestion } from "../../questions/question.js";
import type { Items } from "../../time-slicing.js";
import { pickSortedExtras, sortForFirstMatch } from "../conversion/answer-order.js";
import { toMoodleCredit, toMoodlePattern, toMoodlePercent, withCredits } from "../conversion/credit.js";
import { formatExtrasComment, wholeQuestionExtras } from "../conversion/extras.js";
import { pickScoringExtras } from "../conversion/scoring-extras.js";
import {
  encodePath,
  isStandardTrueFalse,
  toDescription,
  toPlainOrHtmlQuestion,
  type ExportedPassage,
  type QuizItem,
} from "../conversion/writing.js";
import { topicSurvivesAsCategory, topicToCategory } from "../moodle/category.js";

const escapeGift = (text: string) => text.replace(/[\\:#={}~]/g, "\\$&").replace(/\r?\n|\r/g, "\\n");

/** A text that starts with % or [ would be read as a weight or a format, so its real format is written before it. */
const writeInnerText = (text: string, format: string) => (/^[%[]/.test(text) ? `[${format}]` : "") + escapeGift(text);

/**
 * GIFT has no blanks, and no way to escape "->". It also needs at least one wrong choice, or it reads the choices as
 * typed answers.
 */
export function giftSupports(question: BankQuestion): boolean {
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

/**
 * `wasPlainText` is true if the question was converted to HTML for this export. The matches of a matching question are
 * never read as HTML, so they are converted back.
 */
function writeAnswers(question: BankQuestion, wasPlainText: boolean): string[] {
  const writeText = (content: string) => writeInnerText(content, question.format);
  const writeFeedback = ({ feedback }: { feedback?: string }) =>
    feedback === undefined ? "" : `#${writeText(feedback)}`;
  const writeWeight = (credit = 1) => `%${toMoodlePercent(credit)}%`;
  if (isStandardTrueFalse(question)) {
    const [rightFeedback, wrongFeedback] = [true, false].map((isCorrect) =>
      writeFeedback(question.choices.find(({ correct }) => correct === isCorrect)!),
    ) as [string, string];
    return [
      `${question.choices[0]!.correct ? "TRUE" : "FALSE"}${rightFeedback && !wrongFeedback ? "#" : wrongFeedback}${rightFeedback}`,
    ];
  }
  switch (question.type) {
    case "short-answer":
      return sortForFirstMatch(question).map(
        (answer) => `=${writeWeight(answer.credit)}${writeText(toMoodlePattern(answer))}${writeFeedback(answer)}`,
      );
    case "numerical":
      return [
        "#",
        ...sortForFirstMatch(question).map(
          (answer) => `=${writeWeight(answer.credit)}${answer.value}:${answer.tolerance}${writeFeedback(answer)}`,
        ),
      ];
    case "matching":
      return [...question.pairs, ...question.distractors.map((match) => ({ prompt: "", match }))].map(
        ({ prompt, match }) => `=${writeText(prompt)} -> ${escapeGift(wasPlainText ? htmlToText(match) : match)}`,
      );
    case "essay":
    case "fill-in-blanks":
      return [];
    default:
      return withCredits(question).map((choice) => {
        const marker =
          choice.correct && question.type !== "multiple"
            ? "="
            : `~${choice.credit === 0 ? "" : writeWeight(choice.credit)}`;
        return marker + writeText(choice.text) + writeFeedback(choice);
      });
  }
}

const toImageUrl = (name: string) => `@@PLUGINFILE@@/${encodePath(name)}`;

function writePassage(passage: ExportedPassage): string {
  const { name, extras, html } = toDescription(passage, toImageUrl);
  return `// ${formatExtrasComment(extras)!}\n::${escapeGift(name)}::[html]${escapeGift(html)}`;
}

function writeQuestion(original: BankQuestion): string {
  if (!giftSupports(original)) return `// ${formatExtrasComment(wholeQuestionExtras(original))!}`;
  const question = toPlainOrHtmlQuestion(original, toImageUrl);
  const { id, tags, title, format, text, feedback } = question;
  const canUseLabels = ![id, ...tags].some((label) => /[\\[]/.test(label));
  const labels = [["id", id], ...tags.map((tag) => ["tag", tag])].map(
    ([kind, label]) => `[${kind!}:${label!.replaceAll("]", "\\]")}]`,
  );
  const extras = pickSortedExtras(original, [
    ...["format", "passage", "difficulty", "points", "retired", "shuffleChoices", "choices.fixed"],
    ...["feedbackIfCorrect", "feedbackIfWrong", "caseSensitive", "unit", "otherUnits", "unitPenalty", "rubric"],
    ...(canUseLabels ? [] : ["id", "tags"]),
    !topicSurvivesAsCategory(original.topic) && "topic",
    original.type === "true-false" && !isStandardTrueFalse(original) && "type",
  ]);
  const comments = [
    canUseLabels ? labels.join(" ") : undefined,
    formatExtrasComment({ ...extras, ...pickScoringExtras(original, toMoodleCredit) }),
  ].flatMap((comment) => (comment ? `// ${comment}` : []));
  const body = [
    ...writeAnswers(question, original.format !== format),
    ...(feedback === null ? [] : [`####${writeInnerText(feedback, format)}`]),
  ];
  const firstLine = `${title === undefined ? "" : `::${escapeGift(title)}::`}[${format}]${escapeGift(text)} {`;
  return [...comments, firstLine, ...body.map((line) => `\t${line}`), "}"].join("\n");
}

export async function* writeGift(items: Items<QuizItem>): AsyncGenerator<string> {
  let topic: string | null | undefined;
  for await (const [question, passage] of items) {
    if (question.topic !== topic) yield `$CATEGORY: ${topicToCategory(question.topic)}\n\n`;
    topic = question.topic;
    if (passage) yield `${writePassage(passage)}\n\n`;
    yield `${writeQuestion(question)}\n\n`;
  }
}

// ExamView writes a matching question as one lettered list, and then numbered items that each have a letter as key.
import type { QuestionFields } from "../../questions/edit.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { toPlainText } from "../conversion/rich-text.js";
import { normalizeLabel } from "./labels.js";
import { cannotBeTyped } from "./open-questions.js";
import { render } from "./render.js";
import { keyFields, type TypedQuestion } from "./typed-question.js";

function findMatch(item: TypedQuestion | undefined, { list }: TypedQuestion): number {
  if (!item || item.list || item.number === undefined) return -1;
  const key = (item.listedKey ?? keyFields(item)[0]?.value)?.text ?? "";
  return key === "" ? -1 : list!.choices.findIndex(({ name }) => name === normalizeLabel(key));
}

/** Moves the items into the question that has their list. */
export function groupMatchingItems(questions: readonly TypedQuestion[]): TypedQuestion[] {
  const grouped: TypedQuestion[] = [];
  for (let at = 0; at < questions.length; at++) {
    const question = questions[at]!;
    grouped.push(question);
    if (question.list?.kind !== "letters" || question.start || keyFields(question).length > 0) continue;
    let end = at + 1;
    while (findMatch(questions[end], question) !== -1) end++;
    if (end - at <= 2) continue;
    question.items = questions.slice(at + 1, end);
    at = end - 1;
  }
  return grouped;
}

export function readMatching(question: TypedQuestion): QuestionFields {
  const { stem, list, items = [] } = question;
  const lines = [...list!.choices.flatMap((choice) => choice.lines), ...items.flatMap((item) => item.stem)];
  if (lines.some((line) => line.lost?.length || cannotBeTyped(line)))
    throw new InvalidQuestion(
      "the items of a matching question must be plain text, without pictures, equations or exponents.",
    );
  const options = list!.choices.map(({ lines }) => toPlainText(render(lines)));
  const pairs = items.map((item) => ({
    prompt: toPlainText(render(item.stem)),
    match: options[findMatch(item, question)]!,
  }));
  const distractors = options.filter((option) => pairs.every(({ match }) => match !== option));
  const points = items.map(({ fields }) => Number(fields.find(({ field }) => field === "points")?.value.text));
  const total = points.reduce((sum, each) => sum + each, 0);
  const text = stem.some((line) => line.text) ? render(stem) : "Match each item.";
  return { type: "matching", text, pairs, distractors, ...(total > 0 && { points: total }) };
}

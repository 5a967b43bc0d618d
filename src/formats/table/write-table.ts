// Writes a bank as rows in Quizmint's own layout. Whatever the cells cannot express goes in the last column, as JSON.
import { choiceLabel, type BankQuestion } from "../../questions/question.js";
import type { Items } from "../../time-slicing.js";
import { EXTRAS_LABEL, pickExtras } from "../conversion/extras.js";
import { pickScoringExtras } from "../conversion/scoring-extras.js";
import type { QuizItem } from "../conversion/writing.js";

/** A question's cells for the columns a, b, c, … and "answer". Undefined if cells cannot express its answers. */
function toAnswerCells(question: BankQuestion): { cells: string[]; answer: string } | undefined {
  switch (question.type) {
    case "short-answer": {
      const texts = question.answers.map(({ text }) => text);
      return texts.some((text) => text.includes("|")) ? undefined : { cells: [], answer: texts.join(" | ") };
    }
    case "numerical":
      return {
        cells: [],
        answer: question.answers
          .map(({ value, tolerance }) => (tolerance ? `${value} ± ${tolerance}` : value))
          .join(" | "),
      };
    case "matching": {
      const cells = [
        ...question.pairs.map(({ prompt, match }) => `${prompt} -> ${match}`),
        ...question.distractors.map((match) => `→ ${match}`),
      ];
      return cells.length > 26 || question.pairs.some(({ prompt }) => /->|→/.test(prompt))
        ? undefined
        : { cells, answer: "" };
    }
    case "essay":
      return { cells: [], answer: question.rubric ?? "" };
    case "fill-in-blanks":
      return undefined;
    default: {
      const letters = question.choices.flatMap(({ correct }, position) => (correct ? choiceLabel(position) : []));
      return { cells: question.choices.map(({ text }) => text), answer: letters.join(", ") };
    }
  }
}

export const countChoiceCells = (question: BankQuestion) =>
  question.type === "matching" ? (toAnswerCells(question)?.cells.length ?? 0) : question.choices.length;

/** `choiceCells` is the largest `countChoiceCells` of the questions. */
export async function* writeTable(
  items: Items<QuizItem>,
  choiceCells: number,
  hasPassages: boolean,
): AsyncGenerator<string[]> {
  const letters = Array.from({ length: Math.max(choiceCells, 4) }, (_, position) =>
    choiceLabel(position).toLowerCase(),
  );
  yield [
    "id",
    "question",
    ...letters,
    "answer",
    "topic",
    "tags",
    "difficulty",
    "points",
    "type",
    "feedback",
    "image",
    "retired",
    ...(hasPassages ? ["passage id", "passage"] : []),
    EXTRAS_LABEL,
  ];

  for await (const item of items) yield toRow(item, letters.length, hasPassages);
}

/** Excel holds no more characters in a cell. */
export const EXCEL_CELL_LENGTH = 32_767;

export const fitsInExcel = (item: QuizItem) =>
  toRow(item, countChoiceCells(item[0]), true).every(({ length }) => length <= EXCEL_CELL_LENGTH);

function toRow([question, passage]: QuizItem, choiceCells: number, hasPassages: boolean): string[] {
  const { id, text, topic, tags, difficulty, points, type, feedback, images, retired } = question;
  const answerCells = toAnswerCells(question);
  const answerDetails = [
    "choices.fixed",
    "choices.credit",
    "choices.feedback",
    "answers.wildcard",
    "answers.credit",
    "answers.feedback",
  ];
  const fieldExtras = pickExtras(question, [
    ...["format", "title", "shuffleChoices", "feedbackIfCorrect", "feedbackIfWrong", "caseSensitive", "unit"],
    ...["otherUnits", "unitPenalty", "firstMatchWins"],
    ...(answerCells ? answerDetails : ["answers", "pairs", "distractors", "blanks"]),
    tags.some((tag) => /[,;|]/.test(tag)) && "tags",
    topic !== null && /\s\s|[^\S ]/.test(topic) && "topic",
    images.some(({ name, alt }) => alt !== undefined || name.includes("|")) && "images",
  ]);
  const passageDetails = pickExtras(passage ?? {}, ["format", "title", "images"]);
  const extras = {
    ...fieldExtras,
    ...pickScoringExtras(question),
    ...(Object.keys(passageDetails).length > 0 && { passageDetails }),
  };
  return [
    ...[
      id,
      text,
      ...Array.from({ length: choiceCells }, (_, position) => answerCells?.cells[position] ?? ""),
      answerCells?.answer ?? "",
    ],
    ...[topic ?? "", tags.join(", "), String(difficulty ?? ""), String(points), type, feedback ?? ""],
    ...[
      images.map(({ name }) => name).join(" | "),
      retired ? "yes" : "",
      ...(hasPassages ? [question.passage ?? "", passage?.text ?? ""] : []),
      Object.keys(extras).length > 0 ? JSON.stringify(extras) : "",
    ],
  ];
}

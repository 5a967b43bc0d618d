// A bank as rows in Quizmint's own layout. What its cells cannot spell is in the last column, as JSON.
import { choiceLabel, type BankQuestion } from "../../questions/question.js";
import { EXTRAS_MARK, extrasOf } from "../conversion/extras.js";

/** The lettered cells and the answer of a question, or undefined if cells cannot spell them. */
function spell(question: BankQuestion): { cells: string[]; answer: string } | undefined {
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
      const letters = question.choices.flatMap(({ correct }, place) => (correct ? choiceLabel(place) : []));
      return { cells: question.choices.map(({ text }) => text), answer: letters.join(", ") };
    }
  }
}

export function* writeTable(questions: readonly BankQuestion[]): Generator<string[]> {
  const widthOf = (question: BankQuestion) =>
    question.type === "matching" ? (spell(question)?.cells.length ?? 0) : question.choices.length;
  const letters = Array.from(
    { length: questions.reduce((most, question) => Math.max(most, widthOf(question)), 4) },
    (_, place) => choiceLabel(place).toLowerCase(),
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
    EXTRAS_MARK,
  ];

  for (const question of questions) {
    const { id, text, topic, tags, difficulty, points, type, feedback, images, retired } = question;
    const spelt = spell(question);
    const details = [
      "choices.fixed",
      "choices.credit",
      "choices.feedback",
      "answers.wildcard",
      "answers.credit",
      "answers.feedback",
    ];
    const extras = extrasOf(question, [
      ...["format", "title", "shuffleChoices", "feedbackIfCorrect", "feedbackIfWrong", "caseSensitive", "unit"],
      ...(spelt ? details : ["answers", "pairs", "distractors", "blanks"]),
      tags.some((tag) => /[,;|]/.test(tag)) && "tags",
      topic !== null && /\s\s|[^\S ]/.test(topic) && "topic",
      images.some(({ name, alt }) => alt !== undefined || name.includes("|")) && "images",
    ]);
    yield [
      ...[id, text, ...letters.map((_, place) => spelt?.cells[place] ?? ""), spelt?.answer ?? ""],
      ...[topic ?? "", tags.join(", "), String(difficulty ?? ""), String(points), type, feedback ?? ""],
      ...[
        images.map(({ name }) => name).join(" | "),
        retired ? "yes" : "",
        Object.keys(extras).length > 0 ? JSON.stringify(extras) : "",
      ],
    ];
  }
}

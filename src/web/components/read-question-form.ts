// Reads the editor's posted fields into a question. Data that has no field in the form, such as a choice's feedback,
// is kept.
import type { QuestionFields } from "../../questions/edit.js";
import {
  matchOptions,
  type Blank,
  type Choice,
  type Question,
  type QuestionOf,
  type QuestionType,
} from "../../questions/question.js";
import type { FormFields } from "../form-fields.js";
import { identifyRow, isTickedAsDifferent } from "./choice-identity-form.js";
import { readAcceptedTexts, readAnswerCredit, readChoiceCredits, withCredit } from "./credit-form.js";
import { readNumberInputs } from "./number-inputs.js";
import { readScoring } from "./scoring-form.js";

/** Something that has choices or accepted answers: a question, or one of its blanks. Undefined for a new one. */
export type QuestionOrBlank = Question | Blank | undefined;
interface AcceptedAnswer {
  text?: string;
  value?: number;
  tolerance?: number;
}

export const getChoices = (part: QuestionOrBlank): Choice[] => (part && "choices" in part ? part.choices : []);
export const getAnswers = (part: QuestionOrBlank): AcceptedAnswer[] => (part && "answers" in part ? part.answers : []);
export const getBlanks = (part: QuestionOrBlank) => (part?.type === "fill-in-blanks" ? part.blanks : []);
export const hasChoices = (type: string) => type === "single" || type === "multiple" || type === "true-false";

interface Editor {
  form: FormFields;
  /** Edited texts need ids only if papers have the question. */
  isOnPapers: boolean;
}

function readChoices({ form, isOnPapers }: Editor, type: string, part: QuestionOrBlank, prefix: string) {
  const [list, stored] = [`${prefix}choices`, getChoices(part)];
  const rows = form
    .rowNumbers(list)
    .map((row) => ({
      fieldPrefix: `${list}[${row}]`,
      previous: stored[row],
      text: form.text(`${list}[${row}].text`),
      correct: form.has(`${list}[${row}].correct`),
      isTicked: isTickedAsDifferent(form, list, row),
    }))
    .filter(({ text }) => text !== undefined);
  const credits = readChoiceCredits(form, rows, type, part);
  const [storedTexts, typedTexts] = [stored.map(({ text }) => text), rows.map(({ text }) => text)];
  return rows.map((row, position) => {
    const { previous, text, correct } = row;
    // A choice whose text and correctness have both changed is a different choice.
    const mayBeReworded = isOnPapers && previous?.correct === correct;
    const id = identifyRow({ ...row, mayBeReworded }, storedTexts, typedTexts);
    const unshown = previous?.text === text ? previous : (stored.find((choice) => choice.text === text) ?? previous);
    return withCredit({ ...unshown, id, text, correct }, credits[position]);
  });
}

function readAnswers(form: FormFields, type: string, part: QuestionOrBlank, prefix: string) {
  return form.rowNumbers(`${prefix}answers`).flatMap((row) => {
    const fieldPrefix = `${prefix}answers[${row}]`;
    const typed: { text?: string; value?: number | string } =
      type === "numerical"
        ? readNumberInputs(form, fieldPrefix, prefix === "" ? form.text("unit") : undefined)
        : { text: form.text(`${fieldPrefix}.text`) };
    if ((typed.value ?? typed.text) === undefined) return [];
    return readAnswerCredit(form, fieldPrefix, { ...getAnswers(part)[row], ...typed });
  });
}

function readChoicesOrAnswers(
  editor: Editor,
  type: string,
  part: QuestionOrBlank,
  prefix = "",
): { choices?: unknown[]; answers?: unknown[] } {
  if (hasChoices(type)) return { choices: readChoices(editor, type, part, prefix) };
  const answers = readAnswers(editor.form, type, part, prefix);
  return { answers, ...readAcceptedTexts(editor.form, prefix, answers, part) };
}

function readPairs({ form, isOnPapers }: Editor, stored: QuestionOf<"matching"> | undefined) {
  const rows = form.rowNumbers("pairs").map((row) => ({
    prompt: form.text(`pairs[${row}].prompt`),
    match: form.text(`pairs[${row}].match`),
    previous: stored?.pairs[row],
    isTicked: isTickedAsDifferent(form, "pairs", row),
  }));
  const [storedPrompts, typedPrompts] = [
    stored?.pairs.map(({ prompt }) => prompt) ?? [],
    rows.map(({ prompt }) => prompt),
  ];
  const [storedMatches, typedMatches] = [stored ? matchOptions(stored) : [], rows.map(({ match }) => match)];
  const pairs = rows
    .filter(({ prompt }) => prompt)
    .map(({ prompt, match, previous, isTicked }) => {
      // A pair whose prompt and match have both changed is a different pair.
      const edit = {
        isTicked,
        mayBeReworded: isOnPapers && (previous?.prompt === prompt || previous?.match === match),
      };
      const previousPrompt = previous && { text: previous.prompt, id: previous.id };
      const previousMatch = previous && { text: previous.match, id: previous.matchId };
      return {
        prompt,
        match,
        id: identifyRow({ ...edit, text: prompt, previous: previousPrompt }, storedPrompts, typedPrompts),
        matchId: identifyRow({ ...edit, text: match, previous: previousMatch }, storedMatches, typedMatches),
      };
    });
  return { pairs, distractors: rows.flatMap(({ prompt, match }) => (prompt ? [] : (match ?? []))) };
}

function readAnswerFields(editor: Editor, type: string, question: Question | undefined): QuestionFields {
  const { form } = editor;
  if (type === "essay") return { rubric: form.text("rubric") ?? null };
  if (type === "matching") return readPairs(editor, question?.type === type ? question : undefined);
  if (type === "fill-in-blanks") {
    const blanks = form.rowNumbers("blanks").map((row) => {
      const previous = getBlanks(question)[row];
      return {
        type: "short-answer",
        ...previous,
        ...readChoicesOrAnswers(editor, previous?.type ?? "short-answer", previous, `blanks[${row}].`),
      };
    });
    return { blanks: blanks.filter(({ choices, answers }) => (choices ?? answers)!.length > 0) };
  }
  const storedScoring = question && "scoring" in question ? question.scoring : undefined;
  return {
    ...readChoicesOrAnswers(editor, type, question),
    ...(hasChoices(type) && { scoring: readScoring(form, storedScoring) }),
    ...(type === "numerical" && { unit: form.text("unit") ?? null }),
  };
}

export function readQuestionForm(
  form: FormFields,
  shownType: QuestionType,
  question?: Question,
  isOnPapers = false,
): QuestionFields {
  const type = form.text("type") ?? shownType;
  const [tags, difficulty] = [form.text("tags") ?? "", form.number("difficulty") ?? null];
  return {
    type,
    text: form.raw("text"),
    ...(form.has("passage") && { passage: form.text("passage") ?? null }),
    points: form.number("points"),
    topic: form.text("topic") ?? null,
    feedback: form.text("feedback") ?? null,
    difficulty: typeof difficulty === "string" ? difficulty.toLowerCase() : difficulty,
    // An imported tag may contain a comma, so the text is split only if the user changed it.
    tags:
      tags === question?.tags.join(", ")
        ? question.tags
        : tags
            .split(",")
            .map((tag) => tag.trim())
            .filter(Boolean),
    ...readAnswerFields({ form, isOnPapers }, type, question),
  };
}

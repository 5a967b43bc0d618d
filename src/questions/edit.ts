import { z } from "zod";
import { carryOver } from "./carry-over.js";
import { textToHtml } from "./html.js";
import { commonFields, QUESTION_TYPES, questionSchema, type Question, type QuestionType } from "./question.js";
import { imagesBelow, mapTexts, toPlainTextQuestion } from "./texts.js";

/** A question's fields as an author gave them, not yet validated. A missing field is one that they did not mention. */
export type QuestionFields = Readonly<Record<string, unknown>>;

function fieldsOf(type: QuestionType): string[] {
  return Object.keys(questionSchema.options[QUESTION_TYPES.indexOf(type)]!.shape);
}

/** The fields that a question has only if they were set. An edit removes one by setting it to null. */
export const OPTIONAL_FIELDS = [
  "title",
  "passage",
  "feedbackIfCorrect",
  "feedbackIfWrong",
  "caseSensitive",
  "firstMatchWins",
  "unit",
  "otherUnits",
  "unitPenalty",
  "rubric",
  "scoring",
];

/** The schema of an edit: every field of every question type, each optional and without a default. */
export const questionFieldsSchema = (() => {
  const schemasByField = new Map<string, Set<z.ZodType>>();
  for (const variant of questionSchema.options) {
    for (const [field, schema] of Object.entries<z.ZodType>(variant.shape)) {
      const withoutDefault = (schema instanceof z.ZodDefault ? schema.unwrap() : schema) as z.ZodType;
      schemasByField.set(
        field,
        (schemasByField.get(field) ?? new Set()).add(
          schema.description ? withoutDefault.describe(schema.description) : withoutDefault,
        ),
      );
    }
  }
  const shape: Record<string, z.ZodType> = {};
  for (const [field, schemas] of schemasByField) {
    const [first, ...others] = schemas;
    const schema = field in commonFields || others.length === 0 ? first! : z.union([first!, ...others]);
    shape[field] = (OPTIONAL_FIELDS.includes(field) ? schema.nullable() : schema).optional();
  }
  return z.strictObject({ ...shape, type: z.enum(QUESTION_TYPES).optional() });
})();

/** Infers the question's type from its fields. An essay has no field that identifies it, so its type must be given. */
function inferType({ choices, answers, pairs, blanks }: QuestionFields): QuestionType | undefined {
  const countWith = (items: unknown, field: string) =>
    Array.isArray(items) ? items.filter((item: QuestionFields | null) => (item?.[field] ?? false) !== false).length : 0;
  if (Array.isArray(choices) && choices.length > 0) return countWith(choices, "correct") > 1 ? "multiple" : "single";
  if (answers !== undefined) return countWith(answers, "value") > 0 ? "numerical" : "short-answer";
  if (pairs !== undefined) return "matching";
  return blanks === undefined ? undefined : "fill-in-blanks";
}

/** Applies an edit, and returns fields that must still be validated. Fields that the edit does not mention are kept. */
export function applyEdit(question: Question | undefined, edit: QuestionFields): QuestionFields {
  const type = edit.type ?? question?.type ?? inferType(edit);
  const knownType = QUESTION_TYPES.find((name) => name === type);
  const isChoiceType = (name: unknown) => name === "single" || name === "multiple" || name === "true-false";
  const keepsAnswers = type === question?.type || (isChoiceType(type) && isChoiceType(question?.type));
  const keptFields = knownType && keepsAnswers ? fieldsOf(knownType) : Object.keys(commonFields);

  const before = question && convertToFormat(question, edit.format);
  const fields = Object.fromEntries(Object.entries(before ?? {}).filter(([field]) => keptFields.includes(field)));
  const merged = Object.entries<unknown>({ ...fields, ...carryOver(fields, definedFields(edit)), type });
  return Object.fromEntries(merged.filter(([field, value]) => value !== null || !OPTIONAL_FIELDS.includes(field)));
}

/**
 * Converts a question to the format that an edit sets, so that the texts that the edit leaves alone still mean the
 * same.
 */
function convertToFormat(question: Question, format: unknown): Question {
  // Images inside the HTML are taken off the list. `checkQuestion` adds them again if the edited HTML still has them.
  const withoutInlineImages = question.format === "html" ? { ...question, images: imagesBelow(question) } : question;
  if (format === "plain") return toPlainTextQuestion(question);
  return format === "html" && question.format === "plain"
    ? mapTexts(withoutInlineImages, (text) => textToHtml(text as string))
    : withoutInlineImages;
}

function definedFields(fields: QuestionFields): QuestionFields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

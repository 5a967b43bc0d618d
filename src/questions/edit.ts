import { z } from "zod";
import { textToHtml } from "./html.js";
import { commonFields, QUESTION_TYPES, questionSchema, type Question, type QuestionType } from "./question.js";
import { imagesBelow, inPlainText, mapTexts } from "./texts.js";

/** Fields of a question as an author gave them, not yet checked. A field that is absent was not mentioned. */
export type QuestionFields = Readonly<Record<string, unknown>>;

function fieldsOf(type: QuestionType): string[] {
  return Object.keys(questionSchema.options[QUESTION_TYPES.indexOf(type)]!.shape);
}

/** Absent unless set. An edit clears one with null. */
export const OPTIONAL_FIELDS = ["title", "feedbackIfCorrect", "feedbackIfWrong", "caseSensitive", "unit", "rubric"];

/** Every field of every type, each optional and with no default: what an edit may hold. */
export const questionFieldsSchema = (() => {
  const kinds = new Map<string, Set<z.ZodType>>();
  for (const variant of questionSchema.options) {
    for (const [field, schema] of Object.entries<z.ZodType>(variant.shape)) {
      const bare = (schema instanceof z.ZodDefault ? schema.unwrap() : schema) as z.ZodType;
      kinds.set(
        field,
        (kinds.get(field) ?? new Set()).add(schema.description ? bare.describe(schema.description) : bare),
      );
    }
  }
  const shape: Record<string, z.ZodType> = {};
  for (const [field, schemas] of kinds) {
    const [first, ...others] = schemas;
    const schema = field in commonFields || others.length === 0 ? first! : z.union([first!, ...others]);
    shape[field] = (OPTIONAL_FIELDS.includes(field) ? schema.nullable() : schema).optional();
  }
  return z.strictObject({ ...shape, type: z.enum(QUESTION_TYPES).optional() });
})();

/** The type that these fields can only mean. An essay has no telling field, so it must be named. */
function inferType({ choices, answers, pairs, blanks }: QuestionFields): QuestionType | undefined {
  const has = (items: unknown, field: string) =>
    Array.isArray(items) ? items.filter((item: QuestionFields | null) => (item?.[field] ?? false) !== false).length : 0;
  if (Array.isArray(choices) && choices.length > 0) return has(choices, "correct") > 1 ? "multiple" : "single";
  if (answers !== undefined) return has(answers, "value") > 0 ? "numerical" : "short-answer";
  if (pairs !== undefined) return "matching";
  return blanks === undefined ? undefined : "fill-in-blanks";
}

/** The fields of a question after an edit, still to be checked. Whatever the edit does not mention stays. */
export function applyEdit(question: Question | undefined, edit: QuestionFields): QuestionFields {
  const type = edit.type ?? question?.type ?? inferType(edit);
  const known = QUESTION_TYPES.find((name) => name === type);
  const isChoice = (name: unknown) => name === "single" || name === "multiple" || name === "true-false";
  const keepsAnswers = type === question?.type || (isChoice(type) && isChoice(question?.type));
  const kept = known && keepsAnswers ? fieldsOf(known) : Object.keys(commonFields);

  const before = question && inFormat(question, edit.format);
  const fields = Object.fromEntries(Object.entries(before ?? {}).filter(([field]) => kept.includes(field)));
  const merged = Object.entries<unknown>({ ...fields, ...definedFields(edit), type });
  return Object.fromEntries(merged.filter(([field, value]) => value !== null || !OPTIONAL_FIELDS.includes(field)));
}

/** The texts that an edit leaves alone must still mean the same after it has changed the format. */
function inFormat(question: Question, format: unknown): Question {
  // An image that the HTML places is listed again for as long as the HTML still does.
  const bare = question.format === "html" ? { ...question, images: imagesBelow(question) } : question;
  if (format === "plain") return inPlainText(question);
  return format === "html" && question.format === "plain" ? mapTexts(bare, (text) => textToHtml(text as string)) : bare;
}

function definedFields(fields: QuestionFields): QuestionFields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

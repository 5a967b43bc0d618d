// A passage is a text, a figure or a table that several questions share. It has no slot, so it is no part of a set.
import { createHash } from "node:crypto";
import { z } from "zod";
import { labelSchema, validate, type FieldError } from "../validation.js";
import { checkQuestion } from "./check.js";
import { toVisibleText } from "./fingerprint.js";
import { commonFields } from "./question.js";
import { ENGLISH } from "./words/languages.js";
import { fill } from "./words/words.js";

export const passageSchema = z.strictObject({
  text: commonFields.text,
  format: commonFields.format.describe("The format of the text. Unsafe HTML is removed before the passage is stored."),
  title: labelSchema.optional().describe("A heading that candidates see above the text."),
  images: commonFields.images.describe(
    "The passage's images. An image that no <img> tag refers to is shown below the text.",
  ),
});

export const bankPassageSchema = z.object({ id: z.string(), ...passageSchema.shape }).meta({ id: "Passage" });

export type Passage = z.output<typeof passageSchema>;
export type BankPassage = z.output<typeof bankPassageSchema>;

/** Validates a passage, and gives it in its stored form. Its text and its images are cleaned as a question's are. */
export function checkPassage(input: unknown): { value: Passage } | { errors: FieldError[] } {
  const valid = validate(passageSchema, input);
  const result = "errors" in valid ? valid : checkQuestion({ type: "essay", ...valid.value });
  if ("errors" in result) return result;
  const { text, format, title, images } = result.value;
  return { value: { text, format, ...(title !== undefined && { title }), images } };
}

/** A hash that is equal for two passages with the same words and images. It is stored, so it must never change. */
export function passageFingerprint({ text, format, images }: Passage): string {
  const parts = [toVisibleText(text, format), images.map(({ name }) => name).sort()];
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}

/** Gathers the items of each passage at the place of its first item. Any other item is a group by itself. */
export function groupByPassage<Item>(items: readonly Item[], passageOf: (item: Item) => string | undefined): Item[][] {
  const groups: Item[][] = [];
  const byPassage = new Map<string | undefined, Item[]>();
  for (const item of items) {
    const passage = passageOf(item);
    if (byPassage.get(passage)?.push(item)) continue;
    groups.push([item]);
    if (passage !== undefined) byPassage.set(passage, groups.at(-1)!);
  }
  return groups;
}

export const presentedPassageSchema = bankPassageSchema
  .extend({
    questions: z.array(z.int()).describe("The numbers, counted from 1, of the paper's questions about this passage."),
  })
  .meta({ id: "PresentedPassage" });

export type PresentedPassage = z.output<typeof presentedPassageSchema>;

/** The passages of a paper's items, each once, in the order in which they appear. */
export function presentPassages(items: readonly { passage?: BankPassage }[]): PresentedPassage[] {
  return groupByPassage([...items.keys()], (position) => items[position]!.passage?.id).flatMap((positions) => {
    const { passage } = items[positions[0]!]!;
    return passage ? { ...passage, questions: positions.map((position) => position + 1) } : [];
  });
}

/**
 * Lays out a paper: each entry is a question's position, and the first question of a passage also has that passage.
 * Only a registered paper can have a passage's questions apart. They are gathered, and keep their numbers.
 */
export function layOutPassages(
  questionCount: number,
  passages: readonly PresentedPassage[] = [],
): { position: number; passage?: PresentedPassage }[] {
  const passageAt = new Map(passages.flatMap((passage) => passage.questions.map((number) => [number - 1, passage])));
  return groupByPassage([...Array(questionCount).keys()], (position) => passageAt.get(position)?.id).flatMap((group) =>
    group.map((position, place) => ({ position, passage: place === 0 ? passageAt.get(position) : undefined })),
  );
}

/** Writes the numbers of a passage's questions without words: "3–5", "4" or "1, 3". */
export function formatQuestionNumbers({ questions }: PresentedPassage): string {
  const isRun = questions.length > 1 && questions.at(-1)! - questions[0]! === questions.length - 1;
  return isRun ? `${questions[0]!}–${questions.at(-1)!}` : questions.join(", ");
}

export function introducePassage(passage: PresentedPassage, words = ENGLISH): string {
  const { passageOfOne, passageOfMany } = words.hints;
  return fill(words, passage.questions.length === 1 ? passageOfOne : passageOfMany, {
    n: formatQuestionNumbers(passage),
  });
}

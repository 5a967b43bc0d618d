// The extras that decide marks: the scoring rule, the ids of choices, and accepted texts. A teacher may edit the file
// before importing it again, so each of these is restored only where the file still says what the export wrote.
import { z } from "zod";
import type { QuestionFields } from "../../questions/edit.js";
import { isAllOrNothing, wrongChoiceCost } from "../../questions/penalty.js";
import type { Blank, Question } from "../../questions/question.js";
import { isCloseTo } from "./credit.js";
import { EXTRAS_LABEL, pickExtras } from "./extras.js";
import { InvalidQuestion } from "./reading.js";

const idsSchema = z
  .array(z.tuple([z.string(), z.string().nullable()]))
  .max(100)
  .optional();

/** What belongs to the question or to one blank. Each id stands beside its text, and never follows a position. */
const partExtrasSchema = z.object({
  choiceIds: idsSchema,
  promptIds: idsSchema,
  matchIds: idsSchema,
  accepted: z.object({ texts: z.unknown(), forValues: z.string() }).optional(),
});
type PartExtras = z.output<typeof partExtrasSchema>;

const listItems = (list: unknown) =>
  Array.isArray(list) && list.every((item) => typeof item === "object" && item !== null)
    ? (list as QuestionFields[])
    : undefined;

const joinValues = (answers: unknown) =>
  listItems(answers)
    ?.map(({ value }) => String(value))
    .sort()
    .join(" ") ?? "";

function pickPartExtras(part: Question | Blank): PartExtras {
  const ifAnyId = (ids: [string, string | null][]) => (ids.some(([, id]) => id !== null) ? ids : undefined);
  if (part.type === "matching")
    return {
      promptIds: ifAnyId(part.pairs.map(({ prompt, id }) => [prompt, id ?? null])),
      // Sorted, so that the two lists do not hold the key.
      matchIds: ifAnyId(
        part.pairs
          .map(({ match, matchId }): [string, string | null] => [match, matchId ?? null])
          .sort(([a], [b]) => Number(a > b) - Number(a < b)),
      ),
    };
  if (part.type === "numerical")
    return { accepted: part.acceptedTexts && { texts: part.acceptedTexts, forValues: joinValues(part.answers) } };
  return { choiceIds: "choices" in part ? ifAnyId(part.choices.map(({ text, id }) => [text, id ?? null])) : undefined };
}

/** `toFileCredit` is for a format that writes the rule as credits of the choices. It gives a credit as the file has it. */
export function pickScoringExtras(question: Question, toFileCredit?: (credit: number) => number) {
  const parts = (question.type === "fill-in-blanks" ? question.blanks : [question]).map(pickPartExtras);
  const cost = wrongChoiceCost(question);
  return {
    ...pickExtras(question, ["scoring"]),
    ...(toFileCredit && cost > 0 && { creditFromRule: toFileCredit(-cost) }),
    ...(toFileCredit &&
      isAllOrNothing(question) && { ownCredits: question.choices.map(({ credit }) => credit ?? null) }),
    ...(parts.some((part) => Object.values(part).some(Boolean)) && { parts }),
  };
}

const scoringExtrasSchema = z.object({
  creditFromRule: z.number().optional(),
  ownCredits: z.array(z.number().nullable()).optional(),
  parts: z.array(partExtrasSchema).optional(),
});

function restoreIds(items: QuestionFields[], ids: PartExtras["choiceIds"], textField: string, idField: string) {
  const unused = [...(ids ?? [])];
  return items.map((item) => {
    const position = unused.findIndex(([text]) => text === item[textField]);
    const id = position === -1 ? null : unused.splice(position, 1)[0]![1];
    return id === null ? item : { ...item, [idField]: id };
  });
}

function restorePart(part: QuestionFields, { choiceIds, promptIds, matchIds, accepted }: PartExtras = {}) {
  const [choices, pairs] = [listItems(part.choices), listItems(part.pairs)];
  return {
    ...part,
    ...(choices && { choices: restoreIds(choices, choiceIds, "text", "id") }),
    ...(pairs && { pairs: restoreIds(restoreIds(pairs, promptIds, "prompt", "id"), matchIds, "match", "matchId") }),
    ...(accepted?.forValues === joinValues(part.answers) && { acceptedTexts: accepted.texts }),
  };
}

/** Applies and removes the fields that `pickScoringExtras` wrote. The question's texts must already be strings. */
export function restoreScoringExtras({ creditFromRule, ownCredits, parts, ...fields }: QuestionFields): QuestionFields {
  const { data: extras } = scoringExtrasSchema.safeParse({ creditFromRule, ownCredits, parts });
  if (!extras)
    throw new InvalidQuestion(
      `the "${EXTRAS_LABEL}" details beside this question are damaged. Correct them or delete them.`,
    );
  const choices = listItems(fields.choices)?.map((choice, position) => {
    if (extras.ownCredits) {
      const credit = extras.ownCredits[position] ?? undefined;
      return { ...choice, credit: credit !== undefined && credit > 0 === choice.correct ? credit : undefined };
    }
    if (extras.creditFromRule === undefined || choice.correct) return choice;
    const credit = Number(choice.credit ?? 0);
    return { ...choice, credit: isCloseTo(credit, extras.creditFromRule) ? undefined : credit };
  });
  const blanks = listItems(fields.blanks);
  return blanks
    ? { ...fields, blanks: blanks.map((blank, position) => restorePart(blank, extras.parts?.[position])) }
    : restorePart({ ...fields, ...(choices && { choices }) }, extras.parts?.[0]);
}

// Finds a bank's questions by what they say and by their traits.
import { z } from "zod";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { patternsOfWords } from "../db/parameters.js";
import { DIFFICULTY_LEVELS, QUESTION_TYPES, type BankQuestion } from "../questions/question.js";
import { flagSchema, labelSchema } from "../validation.js";
import type { Bank } from "./banks.js";
import { inSlots, questionsAt, readQuestions, toBankQuestion } from "./revisions.js";
import { loadSnapshot } from "./snapshot.js";

export const questionFilterSchema = z.strictObject({
  search: labelSchema.optional().describe("Words that must all be in its id, its text or its choices."),
  topic: labelSchema.optional(),
  tag: labelSchema.optional(),
  type: z.enum(QUESTION_TYPES).optional(),
  difficulty: z.enum(DIFFICULTY_LEVELS).optional(),
  retired: flagSchema.optional(),
});
export type QuestionFilter = z.output<typeof questionFilterSchema>;

/** A condition on the questions `q` and their revisions `r`. */
export function matchesFilter({ search, topic, tag, type, difficulty, retired }: QuestionFilter): Prisma.Sql {
  const traits = JSON.stringify({ topic, type, difficulty, retired, tags: tag === undefined ? undefined : [tag] });
  const hasTraits = Prisma.sql`r.content @> ${traits}::jsonb`;
  if (search === undefined) return hasTraits;
  const patterns = patternsOfWords(search);
  return Prisma.sql`${hasTraits} AND
    concat_ws(' ', r.content ->> 'text', q.id, jsonb_path_query_array(r.content, '$.choices[*].text')) ILIKE ALL (${patterns}::text[])`;
}

export async function findSlots(db: Db, bank: Bank, filter: QuestionFilter): Promise<number[]> {
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(q.slot)::text AS json FROM ${questionsAt(bank.id, bank.version)} AND ${matchesFilter(filter)}`;
  return (JSON.parse(json ?? "[]") as number[]).sort((a, b) => a - b);
}

/** Some of the questions that fit, by slot, and the number of them all. */
export async function searchQuestions(
  db: Db,
  bank: Bank,
  filter: QuestionFilter,
  skip: number,
  take: number,
): Promise<{ total: number; questions: BankQuestion[] }> {
  const slots = await findSlots(db, bank, filter);
  return {
    total: slots.length,
    questions: (await readQuestions(db, bank, inSlots(slots.slice(skip, skip + take)))).map(toBankQuestion),
  };
}

/** How many questions are in use, and their topics and tags. */
export async function summariseBank(db: Db, bank: Bank): Promise<{ inUse: number; topics: string[]; tags: string[] }> {
  const live = (await loadSnapshot(db, bank)).catalog.filter(({ retired }) => !retired);
  const sorted = (names: string[]) => [...new Set(names)].sort(new Intl.Collator("en", { numeric: true }).compare);
  return {
    inUse: live.length,
    topics: sorted(live.flatMap(({ topic }) => topic ?? [])),
    tags: sorted(live.flatMap(({ tags }) => tags)),
  };
}

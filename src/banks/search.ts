// Searches a bank's questions by their text and by metadata such as topic and tags.
import { z } from "zod";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { toLikePatterns } from "../db/parameters.js";
import { DIFFICULTY_LEVELS, QUESTION_TYPES, type BankQuestion } from "../questions/question.js";
import { flagSchema, labelSchema } from "../validation.js";
import type { Bank } from "./banks.js";
import { inSlotsSql, questionsAtVersionSql, readQuestions, toBankQuestion } from "./revisions.js";
import { loadSnapshot } from "./snapshot.js";

export const questionFilterSchema = z.strictObject({
  search: labelSchema
    .optional()
    .describe("Only questions that contain all of these words in their id, text or choices."),
  topic: labelSchema.optional().describe("Only questions with this topic."),
  tag: labelSchema.optional().describe("Only questions with this tag."),
  passage: labelSchema.optional().describe("Only questions about the passage with this id."),
  type: z.enum(QUESTION_TYPES).optional().describe("Only questions of this type."),
  difficulty: z.enum(DIFFICULTY_LEVELS).optional().describe("Only questions with this difficulty."),
  retired: flagSchema.optional().describe("Use true for only retired questions, or false for only questions in use."),
});
export type QuestionFilter = z.output<typeof questionFilterSchema>;

/** Builds the SQL condition for a filter. It uses the aliases `q` (questions) and `r` (revisions). */
export function questionFilterSql({
  search,
  topic,
  tag,
  passage,
  type,
  difficulty,
  retired,
}: QuestionFilter): Prisma.Sql {
  const metadata = JSON.stringify({
    topic,
    passage,
    type,
    difficulty,
    retired,
    tags: tag === undefined ? undefined : [tag],
  });
  const hasMetadata = Prisma.sql`r.content @> ${metadata}::jsonb`;
  if (search === undefined) return hasMetadata;
  const patterns = toLikePatterns(search);
  return Prisma.sql`${hasMetadata} AND
    concat_ws(' ', r.content ->> 'text', q.id, jsonb_path_query_array(r.content, '$.choices[*].text')) ILIKE ALL (${patterns}::text[])`;
}

export async function findSlots(db: Db, bank: Bank, filter: QuestionFilter): Promise<number[]> {
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(q.slot)::text AS json FROM ${questionsAtVersionSql(bank.id, bank.version)} AND ${questionFilterSql(filter)}`;
  return (JSON.parse(json ?? "[]") as number[]).sort((a, b) => a - b);
}

/** Returns one page of the matching questions in slot order, and the total number of matches. */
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
    questions: (await readQuestions(db, bank, inSlotsSql(slots.slice(skip, skip + take)))).map(toBankQuestion),
  };
}

/** Counts the questions that are not retired, and lists their topics and tags. */
export async function summariseBank(db: Db, bank: Bank): Promise<{ inUse: number; topics: string[]; tags: string[] }> {
  const active = (await loadSnapshot(db, bank)).catalog.filter(({ retired }) => !retired);
  const sorted = (names: string[]) => [...new Set(names)].sort(new Intl.Collator("en", { numeric: true }).compare);
  return {
    inUse: active.length,
    topics: sorted(active.flatMap(({ topic }) => topic ?? [])),
    tags: sorted(active.flatMap(({ tags }) => tags)),
  };
}

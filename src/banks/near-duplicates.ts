import { LRUCache } from "lru-cache";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { parseNumberCursor, toPage, type Page, type PageQuery } from "../db/page.js";
import { findNearDuplicates } from "../questions/near-duplicates.js";
import { toPlainTextQuestion } from "../questions/texts.js";
import { shorten } from "../wording.js";
import type { Bank } from "./banks.js";
import { getSlotsByIds } from "./question-ids.js";
import { readAllQuestions, versionCacheKey, type StoredQuestion } from "./revisions.js";

export const nearDuplicateSchema = z
  .object({
    id: z.string(),
    similarTo: z.string().describe("The id of the earlier question of the pair."),
    score: z
      .number()
      .describe("How similar the two questions are, from 0 to 1. A score of 1 means that they have the same words."),
    texts: z
      .array(z.string())
      .describe("The start of each question's text: first this question, then the earlier question."),
  })
  .meta({ id: "NearDuplicate" });

export type NearDuplicate = z.output<typeof nearDuplicateSchema>;

/**
 * Finds pairs of very similar questions, most similar first. Retired questions are ignored. If `slots` is given, only
 * pairs with at least one question in those slots are returned.
 */
export async function findNearDuplicateQuestions(
  all: readonly StoredQuestion[],
  slots?: ReadonlySet<number>,
): Promise<NearDuplicate[]> {
  if (slots?.size === 0) return [];
  const active = all.filter(({ content }) => !content.retired);
  const pairs = await findNearDuplicates(
    active.map(({ content }) => content),
    (i) => slots?.has(active[i]!.slot) ?? true,
  );
  return pairs.map(({ pair, score }) => {
    const [earlier, later] = [active[pair[0]]!, active[pair[1]]!];
    const texts = [later, earlier].map(({ content }) => shorten(toPlainTextQuestion(content).text, 200));
    return { id: later.id, similarTo: earlier.id, score: Math.round(100 * score) / 100, texts };
  });
}

const pairsByVersion = new LRUCache<string, NearDuplicate[]>({ max: 4 });

export async function loadNearDuplicates(db: Db, bank: Bank): Promise<NearDuplicate[]> {
  const pairs =
    pairsByVersion.get(versionCacheKey(bank)) ?? (await findNearDuplicateQuestions(await readAllQuestions(db, bank)));
  pairsByVersion.set(versionCacheKey(bank), pairs);
  return pairs;
}

export async function listNearDuplicates(
  db: Db,
  bank: Bank,
  { limit, cursor }: PageQuery,
): Promise<Page<NearDuplicate>> {
  const start = parseNumberCursor(cursor) + 1;
  const distinct = new Set(
    (await db.distinctPair.findMany({ where: { bankId: bank.id } })).map(
      ({ earlier, later }) => `${earlier}\n${later}`,
    ),
  );
  const unresolved = (await loadNearDuplicates(db, bank)).filter(
    ({ similarTo, id }) => !distinct.has(`${similarTo}\n${id}`),
  );
  return toPage(unresolved.slice(start, start + limit + 1), limit, () => start + limit - 1);
}

/** Records that two similar questions are meant to be separate, so that the pair is no longer listed. */
export async function markPairAsDistinct(db: Db, bank: Bank, earlier: string, later: string): Promise<void> {
  await getSlotsByIds(db, bank, [earlier, later]);
  await db.distinctPair.createMany({ data: { bankId: bank.id, earlier, later }, skipDuplicates: true });
}

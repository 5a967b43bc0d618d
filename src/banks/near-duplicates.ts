import { LRUCache } from "lru-cache";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { numberAfter, toPage, type Page, type PageQuery } from "../db/page.js";
import { findNearDuplicates } from "../questions/near-duplicates.js";
import { inPlainText } from "../questions/texts.js";
import { shorten } from "../wording.js";
import type { Bank } from "./banks.js";
import { slotsOfIds } from "./question-ids.js";
import { readAllQuestions, versionKey, type StoredQuestion } from "./revisions.js";

export const nearDuplicateSchema = z
  .object({
    id: z.string(),
    similarTo: z.string().describe("The id of the earlier question."),
    score: z.number().describe("Up to 1, for the same words."),
    texts: z.array(z.string()).describe("How the two start: this one, then the earlier one."),
  })
  .meta({ id: "NearDuplicate" });

export type NearDuplicate = z.output<typeof nearDuplicateSchema>;

/** Among the questions in use, the most alike first. `slots` limits them to the pairs that have one of these. */
export async function findNearDuplicatesOf(
  all: readonly StoredQuestion[],
  slots?: ReadonlySet<number>,
): Promise<NearDuplicate[]> {
  if (slots?.size === 0) return [];
  const live = all.filter(({ content }) => !content.retired);
  const pairs = await findNearDuplicates(
    live.map(({ content }) => content),
    (place) => slots?.has(live[place]!.slot) ?? true,
  );
  return pairs.map(({ pair, score }) => {
    const [earlier, later] = [live[pair[0]]!, live[pair[1]]!];
    const texts = [later, earlier].map(({ content }) => shorten(inPlainText(content).text, 200));
    return { id: later.id, similarTo: earlier.id, score: Math.round(100 * score) / 100, texts };
  });
}

const known = new LRUCache<string, NearDuplicate[]>({ max: 4 });

export async function allNearDuplicates(db: Db, bank: Bank): Promise<NearDuplicate[]> {
  const pairs = known.get(versionKey(bank)) ?? (await findNearDuplicatesOf(await readAllQuestions(db, bank)));
  known.set(versionKey(bank), pairs);
  return pairs;
}

export async function listNearDuplicates(
  db: Db,
  bank: Bank,
  { limit, cursor }: PageQuery,
): Promise<Page<NearDuplicate>> {
  const start = numberAfter(cursor) + 1;
  const distinct = new Set(
    (await db.distinctPair.findMany({ where: { bankId: bank.id } })).map(
      ({ earlier, later }) => `${earlier}\n${later}`,
    ),
  );
  const open = (await allNearDuplicates(db, bank)).filter(({ similarTo, id }) => !distinct.has(`${similarTo}\n${id}`));
  return toPage(open.slice(start, start + limit + 1), limit, () => start + limit - 1);
}

/** Takes a pair off the list, as two questions that are meant to be alike. */
export async function keepBoth(db: Db, bank: Bank, earlier: string, later: string): Promise<void> {
  await slotsOfIds(db, bank, [earlier, later]);
  await db.distinctPair.createMany({ data: { bankId: bank.id, earlier, later }, skipDuplicates: true });
}

// Which questionnaires hold a question, for each full block of the ledger. A GIN index would answer the same, but would
// cost every issue an entry for each of its questions. These are written afterwards, once, since a block never changes.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { arrayOf } from "../db/parameters.js";
import { eachWithPauses } from "../pause.js";

export const BLOCK_LENGTH = 16_384;
/** A key that every written block has, and no size does. */
const WRITTEN = -1000;
const ROWS_PER_READ = 2048;

export const keyOfSize = (size: number) => -size;

/** By key, in ascending order. */
export async function computePostings(db: Db, bankId: number, block: number): Promise<Map<number, Buffer>> {
  const lists = new Map<number, number[]>([[WRITTEN, []]]);
  for (let place = 0; place < BLOCK_LENGTH;) {
    const after = block * BLOCK_LENGTH + place;
    const [{ sets }] = await db.$queryRaw<[{ sets: string | null }]>`
      SELECT string_agg(array_to_string(slots, ','), '],[' ORDER BY position) AS sets FROM questionnaires
      WHERE bank_id = ${bankId} AND position > ${after} AND position <= ${after + ROWS_PER_READ}`;
    await eachWithPauses(JSON.parse(`[[${sets ?? ""}]]`) as number[][], (slots) => {
      for (const key of [keyOfSize(slots.length), ...slots]) if (!lists.get(key)?.push(place)) lists.set(key, [place]);
      place++;
    });
  }
  function encode(places: number[]): Buffer {
    const bytes = Buffer.allocUnsafe(2 * places.length);
    places.forEach((place, at) => bytes.writeUInt16LE(place, 2 * at));
    return bytes;
  }
  return new Map([...lists].sort(([a], [b]) => a - b).map(([key, places]) => [key, encode(places)]));
}

export async function countWrittenBlocks(db: Db, bankId: number): Promise<number> {
  const [{ count }] = await db.$queryRaw<
    [{ count: number }]
  >`SELECT coalesce(max(block) + 1, 0) AS count FROM postings WHERE bank_id = ${bankId} AND key = ${WRITTEN}`;
  return count;
}

async function writeBlock(db: Db, bankId: number, block: number): Promise<void> {
  const postings = await computePostings(db, bankId, block);
  const lengths = Array.from(postings.values(), ({ length }) => length);
  await db.$executeRaw`
    INSERT INTO postings (bank_id, key, block, places)
    SELECT ${bankId}, key, ${block}, substr(${Buffer.concat([...postings.values()])}::bytea, (sum(length) OVER (ORDER BY key))::int - length + 1, length)
    FROM unnest(${arrayOf([...postings.keys()])}::int[], ${arrayOf(lengths)}::int[]) AS posting(key, length)
    ON CONFLICT DO NOTHING`;
}

/** Writes those of the bank's full blocks that are missing, and gives the number of full blocks. */
export async function completePostings(db: Db, { id, issuedCount }: Pick<Bank, "id" | "issuedCount">): Promise<number> {
  const full = Math.floor(Number(issuedCount) / BLOCK_LENGTH);
  if (full > 0)
    for (let block = await countWrittenBlocks(db, id); block < full; block++) await writeBlock(db, id, block);
  return full;
}

/** Writes one missing block of any bank, so that no request has to. Says whether there was one. */
export async function advancePostings(db: Db): Promise<boolean> {
  const [next] = await db.$queryRaw<{ id: number; block: number }[]>`
    SELECT id, block FROM banks,
      LATERAL (SELECT coalesce(max(block) + 1, 0) AS block FROM postings WHERE bank_id = id AND key = ${WRITTEN}) written
    WHERE issued_count >= ${BLOCK_LENGTH} AND issued_count / ${BLOCK_LENGTH} > block LIMIT 1`;
  if (next) await writeBlock(db, next.id, next.block);
  return next !== undefined;
}

/** Some blocks that are read together. */
export interface Span {
  first: number;
  count: number;
}

export function* spansOf(first: number, end: number): Generator<Span> {
  for (; first < end; first += 8) yield { first, count: Math.min(8, end - first) };
}

/** For each questionnaire of the span, in order, how many of these keys it has. */
export async function countKeys(
  db: Db,
  bankId: number,
  { first, count }: Span,
  keys: readonly number[],
): Promise<Uint16Array> {
  const rows = await db.$queryRaw<{ block: number; places: string }[]>`
    SELECT block, encode(string_agg(places, ''), 'hex') AS places FROM postings
    WHERE bank_id = ${bankId} AND key = ANY(${arrayOf(keys)}::int[]) AND block >= ${first} AND block < ${first + count} GROUP BY block`;
  const counts = new Uint16Array(count * BLOCK_LENGTH);
  for (const { block, places } of rows) {
    const [bytes, start] = [Buffer.from(places, "hex"), (block - first) * BLOCK_LENGTH];
    for (let at = 0; at < bytes.length; at += 2) counts[start + (bytes[at]! | (bytes[at + 1]! << 8))]!++;
  }
  return counts;
}

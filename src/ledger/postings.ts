// An inverted index of the ledger. The ledger is divided into blocks of BLOCK_LENGTH questionnaires. For each full
// block, a posting list records which questionnaires have a key. A key is either the slot of a question, or a set size
// with a minus sign.
//
// A GIN index could serve the same queries, but every issue would then write one index entry for each question. Posting
// lists are written later and only once, because a full block never changes.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { forEachInTimeSlices } from "../time-slicing.js";

export const BLOCK_LENGTH = 16_384;
/** Every block that has been written has a row with this key. No set is large enough for its size to give this key. */
const BLOCK_WRITTEN_KEY = -1000;
const ROWS_PER_READ = 2048;

export const sizeKey = (size: number) => -size;

/** Computes the posting lists of one block. The map is sorted by key, in ascending order. */
export async function computePostings(db: Db, bankId: number, block: number): Promise<Map<number, Buffer>> {
  const lists = new Map<number, number[]>([[BLOCK_WRITTEN_KEY, []]]);
  for (let offset = 0; offset < BLOCK_LENGTH;) {
    const after = block * BLOCK_LENGTH + offset;
    const [{ sets }] = await db.$queryRaw<[{ sets: string | null }]>`
      SELECT string_agg(array_to_string(slots, ','), '],[' ORDER BY position) AS sets FROM questionnaires
      WHERE bank_id = ${bankId} AND position > ${after} AND position <= ${after + ROWS_PER_READ}`;
    await forEachInTimeSlices(JSON.parse(`[[${sets ?? ""}]]`) as number[][], (slots) => {
      for (const key of [sizeKey(slots.length), ...slots]) if (!lists.get(key)?.push(offset)) lists.set(key, [offset]);
      offset++;
    });
  }
  function encode(places: number[]): Buffer {
    const bytes = Buffer.allocUnsafe(2 * places.length);
    places.forEach((offset, i) => bytes.writeUInt16LE(offset, 2 * i));
    return bytes;
  }
  return new Map([...lists].sort(([a], [b]) => a - b).map(([key, places]) => [key, encode(places)]));
}

export async function countWrittenBlocks(db: Db, bankId: number): Promise<number> {
  const [{ count }] = await db.$queryRaw<
    [{ count: number }]
  >`SELECT coalesce(max(block) + 1, 0) AS count FROM postings WHERE bank_id = ${bankId} AND key = ${BLOCK_WRITTEN_KEY}`;
  return count;
}

async function writeBlock(db: Db, bankId: number, block: number): Promise<void> {
  const postings = await computePostings(db, bankId, block);
  const lengths = Array.from(postings.values(), ({ length }) => length);
  await db.$executeRaw`
    INSERT INTO postings (bank_id, key, block, places)
    SELECT ${bankId}, key, ${block}, substr(${Buffer.concat([...postings.values()])}::bytea, (sum(length) OVER (ORDER BY key))::int - length + 1, length)
    FROM unnest(${toArrayLiteral([...postings.keys()])}::int[], ${toArrayLiteral(lengths)}::int[]) AS posting(key, length)
    ON CONFLICT DO NOTHING`;
}

/** Writes the posting lists of every full block that lacks them. Returns the number of full blocks in the bank. */
export async function writeMissingPostings(
  db: Db,
  { id, issuedCount }: Pick<Bank, "id" | "issuedCount">,
): Promise<number> {
  const fullBlocks = Math.floor(Number(issuedCount) / BLOCK_LENGTH);
  if (fullBlocks > 0)
    for (let block = await countWrittenBlocks(db, id); block < fullBlocks; block++) await writeBlock(db, id, block);
  return fullBlocks;
}

/**
 * Writes the posting lists of one full block, in any bank, that lacks them. It runs in the background so that requests
 * do not have to do this work. Returns false if there was no such block.
 */
export async function updatePostings(db: Db): Promise<boolean> {
  const [next] = await db.$queryRaw<{ id: number; block: number }[]>`
    SELECT id, block FROM banks,
      LATERAL (SELECT coalesce(max(block) + 1, 0) AS block FROM postings WHERE bank_id = id AND key = ${BLOCK_WRITTEN_KEY}) written
    WHERE issued_count >= ${BLOCK_LENGTH} AND issued_count / ${BLOCK_LENGTH} > block LIMIT 1`;
  if (next) await writeBlock(db, next.id, next.block);
  return next !== undefined;
}

/** Consecutive blocks that are read in one query. */
export interface BlockRange {
  first: number;
  count: number;
}

export function* splitIntoRanges(first: number, end: number): Generator<BlockRange> {
  for (; first < end; first += 8) yield { first, count: Math.min(8, end - first) };
}

/** For each questionnaire in these blocks, in ledger order, counts how many of the keys it has. */
export async function countKeys(
  db: Db,
  bankId: number,
  { first, count }: BlockRange,
  keys: readonly number[],
): Promise<Uint16Array> {
  const rows = await db.$queryRaw<{ block: number; places: string }[]>`
    SELECT block, encode(string_agg(places, ''), 'hex') AS places FROM postings
    WHERE bank_id = ${bankId} AND key = ANY(${toArrayLiteral(keys)}::int[]) AND block >= ${first} AND block < ${first + count} GROUP BY block`;
  const counts = new Uint16Array(count * BLOCK_LENGTH);
  for (const { block, places } of rows) {
    const [bytes, start] = [Buffer.from(places, "hex"), (block - first) * BLOCK_LENGTH];
    for (let i = 0; i < bytes.length; i += 2) counts[start + (bytes[i]! | (bytes[i + 1]! << 8))]!++;
  }
  return counts;
}

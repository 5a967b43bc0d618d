import type { Space } from "../assembly/space.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { BLOCK_LENGTH, countKeys, sizeKey, splitIntoRanges, writeMissingPostings } from "./postings.js";

/** When at most this many rows are left to test, reading the rows is faster than reading more posting lists. */
const MAX_ROWS_TO_READ = 1000;

/** The ledger is append-only, so a count up to some position stays correct, and the next count can continue from it. */
const countCache = new WeakMap<Space, { position: number; issued: number }>();

/** Counts the sets of a space that were in the ledger when `bank` was read. */
export async function countIssued(db: Db, bank: Bank, space: Space): Promise<bigint> {
  const end = Number(bank.issuedCount);
  const cached = countCache.get(space);
  let { position, issued } = cached && cached.position <= end ? cached : { position: 0, issued: 0 };
  const poolOfSlot = new Array<number>(bank.slotCount).fill(-1);
  space.pools.forEach(({ slots }, pool) => slots.forEach((slot) => (poolOfSlot[slot] = pool)));

  if (Math.floor(end / BLOCK_LENGTH) * BLOCK_LENGTH > position) {
    const blocks = await writeMissingPostings(db, bank);
    issued += await countInBlocks(db, bank, space, poolOfSlot, position, blocks);
    position = blocks * BLOCK_LENGTH;
  }
  if (position < end)
    issued += await countInRows(db, bank, space, poolOfSlot, Prisma.sql`position > ${position} AND position <= ${end}`);
  countCache.set(space, { position: end, issued });
  return BigInt(issued);
}

/**
 * Counts with the posting lists. A set is in the space if it has the right size, the right number of questions from
 * each pool, and none from outside the pools. The largest of these groups of slots needs no test: if the size and all
 * the other groups are right, it must be right too.
 */
async function countInBlocks(
  db: Db,
  bank: Bank,
  space: Space,
  poolOfSlot: number[],
  after: number,
  blocks: number,
): Promise<number> {
  const outside = { pick: 0, slots: [...poolOfSlot.keys()].filter((slot) => poolOfSlot[slot] === -1) };
  const groups = [outside, ...space.pools]
    .filter(({ slots }) => slots.length > 0)
    .sort((a, b) => a.slots.length - b.slots.length);
  const tests = [
    { pick: 1, slots: [sizeKey(space.size)] },
    ...(groups.at(-1) === outside ? space.pools : groups.slice(0, -1)),
  ];
  let issued = 0;
  for (const range of splitIntoRanges(Math.floor(after / BLOCK_LENGTH), blocks)) {
    const matches = new Uint8Array(range.count * BLOCK_LENGTH).fill(1, Math.max(0, after - range.first * BLOCK_LENGTH));
    let [matchCount, untested] = [Infinity, tests.length];
    for (; untested > 0 && matchCount > MAX_ROWS_TO_READ; untested--) {
      const { pick, slots } = tests.at(-untested)!;
      const counts = await countKeys(db, bank.id, range, slots);
      matchCount = 0;
      for (let offset = 0; offset < matches.length; offset++)
        matchCount += matches[offset]! &= Number(counts[offset] === pick);
    }
    // The posting lists do not tell how a pool's questions are spread over its passages.
    if ((untested > 0 || space.pools.some(({ passages }) => passages)) && matchCount > 0) {
      const positions: number[] = [];
      for (let offset = -1; (offset = matches.indexOf(1, offset + 1)) !== -1;)
        positions.push(range.first * BLOCK_LENGTH + offset + 1);
      matchCount = await countInRows(
        db,
        bank,
        space,
        poolOfSlot,
        Prisma.sql`position = ANY(${toArrayLiteral(positions)}::bigint[])`,
      );
    }
    issued += matchCount;
  }
  return issued;
}

/**
 * Counts by reading ledger rows. Each question is mapped to the number of its pool, and the numbers are sorted. For
 * example, if the space picks two questions from pool 0 and one from pool 1, its sets give exactly [0, 0, 1].
 */
async function countInRows(db: Db, bank: Bank, space: Space, poolOfSlot: number[], where: Prisma.Sql): Promise<number> {
  const picks = space.pools.flatMap(({ pick }, pool) => new Array<number>(pick).fill(pool));
  const [{ count }] = await db.$queryRaw<[{ count: number }]>`
    SELECT count(*)::int FROM questionnaires
    WHERE bank_id = ${bank.id} AND ${where} AND cardinality(slots) = ${space.size}
      AND ARRAY(SELECT (${toArrayLiteral(poolOfSlot)}::int[])[slot + 1] FROM unnest(slots) AS slot ORDER BY 1) = ${toArrayLiteral(picks)}::int[]
      AND ${hasWholePicksSql(bank, space)}`;
  return count;
}

/** Tests that a row has either no question of a passage that a section picks from, or as many as the section picks. */
function hasWholePicksSql(bank: Bank, { pools }: Space): Prisma.Sql {
  const groups = pools.flatMap(({ passages }) => passages?.groups.map((slots) => ({ slots, ...passages })) ?? []);
  if (groups.length === 0) return Prisma.sql`true`;
  const groupOfSlot = new Array<number>(bank.slotCount).fill(0);
  groups.forEach(({ slots }, group) => slots.forEach((slot) => (groupOfSlot[slot] = group + 1)));
  return Prisma.sql`NOT EXISTS (
    SELECT FROM (SELECT (${toArrayLiteral(groupOfSlot)}::int[])[slot + 1] AS passage FROM unnest(slots) AS slot) mapped
    WHERE passage > 0 GROUP BY passage
    HAVING count(*) <> (${toArrayLiteral(groups.map(({ each }) => each))}::int[])[passage])`;
}

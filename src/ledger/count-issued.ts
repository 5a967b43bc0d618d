import type { Space } from "../assembly/space.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { arrayOf } from "../db/parameters.js";
import { BLOCK_LENGTH, completePostings, countKeys, keyOfSize, spansOf } from "./postings.js";

/** Reading this many rows is quicker than reading more posting lists. */
const FEW = 1000;

/** The ledger only grows, and in order, so a count up to a position stays true and can be carried on from there. */
const counted = new WeakMap<Space, { position: number; issued: number }>();

/** How many sets of a space were in the ledger when `bank` was read. */
export async function countIssued(db: Db, bank: Bank, space: Space): Promise<bigint> {
  const end = Number(bank.issuedCount);
  const known = counted.get(space);
  let { position, issued } = known && known.position <= end ? known : { position: 0, issued: 0 };
  const poolOfSlot = new Array<number>(bank.slotCount).fill(-1);
  space.pools.forEach(({ slots }, pool) => slots.forEach((slot) => (poolOfSlot[slot] = pool)));

  if (Math.floor(end / BLOCK_LENGTH) * BLOCK_LENGTH > position) {
    const blocks = await completePostings(db, bank);
    issued += await countInBlocks(db, bank, space, poolOfSlot, position, blocks);
    position = blocks * BLOCK_LENGTH;
  }
  if (position < end)
    issued += await countInRows(db, bank, space, poolOfSlot, Prisma.sql`position > ${position} AND position <= ${end}`);
  counted.set(space, { position: end, issued });
  return BigInt(issued);
}

/** A set of the right size has the right number from the largest group of slots if it has from every other. */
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
    { pick: 1, slots: [keyOfSize(space.size)] },
    ...(groups.at(-1) === outside ? space.pools : groups.slice(0, -1)),
  ];
  let issued = 0;
  for (const span of spansOf(Math.floor(after / BLOCK_LENGTH), blocks)) {
    const fits = new Uint8Array(span.count * BLOCK_LENGTH).fill(1, Math.max(0, after - span.first * BLOCK_LENGTH));
    let [fitting, untested] = [Infinity, tests.length];
    for (; untested > 0 && fitting > FEW; untested--) {
      const { pick, slots } = tests.at(-untested)!;
      const counts = await countKeys(db, bank.id, span, slots);
      fitting = 0;
      for (let place = 0; place < fits.length; place++) fitting += fits[place]! &= Number(counts[place] === pick);
    }
    if (untested > 0 && fitting > 0) {
      const positions: number[] = [];
      for (let place = -1; (place = fits.indexOf(1, place + 1)) !== -1;)
        positions.push(span.first * BLOCK_LENGTH + place + 1);
      fitting = await countInRows(
        db,
        bank,
        space,
        poolOfSlot,
        Prisma.sql`position = ANY(${arrayOf(positions)}::bigint[])`,
      );
    }
    issued += fitting;
  }
  return issued;
}

/** A set is in the space if the pools of its questions, sorted, are exactly the pools that the space picks from. */
async function countInRows(db: Db, bank: Bank, space: Space, poolOfSlot: number[], where: Prisma.Sql): Promise<number> {
  const picks = space.pools.flatMap(({ pick }, pool) => new Array<number>(pick).fill(pool));
  const [{ count }] = await db.$queryRaw<[{ count: number }]>`
    SELECT count(*)::int FROM questionnaires
    WHERE bank_id = ${bank.id} AND ${where} AND cardinality(slots) = ${space.size}
      AND ARRAY(SELECT (${arrayOf(poolOfSlot)}::int[])[slot + 1] FROM unnest(slots) AS slot ORDER BY 1) = ${arrayOf(picks)}::int[]`;
  return count;
}

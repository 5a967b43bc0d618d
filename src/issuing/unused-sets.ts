import { drawWithoutReplacement, type DrawnSet } from "../assembly/draw.js";
import type { Space } from "../assembly/space.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import type { Random } from "../sequences/index.js";
import { forEachInTimeSlices } from "../time-slicing.js";

const FIRST_LOOKUP_SIZE = 16;
const MAX_LOOKUP_SIZE = 8192;
/**
 * If the space is this many times larger than the ledger, very few drawn sets are used. They are then not looked up in
 * advance, because the insert rejects them anyway.
 */
const SPARSE_RATIO = 100n;

/**
 * Returns a function that takes the next `count` sets from one random ordering of the space, skipping sets that it
 * finds in the ledger. If it returns fewer than `count`, every other set of the space is used or was returned earlier.
 */
export function searchUnusedSets(
  db: Db,
  bank: Bank,
  space: Space,
  random: Random,
): (count: number) => Promise<DrawnSet[]> {
  const draw = drawWithoutReplacement(space, random);
  const isSparse = space.count > bank.issuedCount * SPARSE_RATIO;
  let found: DrawnSet[] = [];
  let lookupSize = FIRST_LOOKUP_SIZE;

  return async (count) => {
    while (found.length < count) {
      const missing = count - found.length;
      const drawn: DrawnSet[] = [];
      await forEachInTimeSlices(take(draw, isSparse ? missing : Math.max(missing, lookupSize)), (set) =>
        drawn.push(set),
      );
      if (drawn.length === 0) break;
      found = found.concat(isSparse ? drawn : await removeUsedSets(db, bank, drawn));
      lookupSize = Math.min(2 * lookupSize, MAX_LOOKUP_SIZE);
    }
    return found.splice(0, count);
  };
}

function* take<T>(source: Iterator<T, void>, count: number): Generator<T> {
  for (let taken = 0; taken < count; taken++) {
    const step = source.next();
    if (step.done) return;
    yield step.value;
  }
}

async function removeUsedSets(db: Db, bank: Bank, sets: readonly DrawnSet[]): Promise<DrawnSet[]> {
  // The subquery with LIMIT forces one index lookup for each set. A join could be planned as a scan of the whole
  // ledger.
  const rows = await db.$queryRaw<{ place: number }[]>`
    SELECT (drawn.place - 1)::int AS place
    FROM unnest(${toArrayLiteral(sets.map(({ index }) => index))}::numeric[]) WITH ORDINALITY AS drawn(index, place)
    WHERE (SELECT true FROM questionnaires q WHERE q.bank_id = ${bank.id} AND q.index = drawn.index LIMIT 1) IS NULL
    ORDER BY drawn.place`;
  return rows.map(({ place }) => sets[place]!);
}

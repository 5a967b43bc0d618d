import { drawWithoutReplacement, type DrawnSet } from "../assembly/draw.js";
import type { Space } from "../assembly/space.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { arrayOf } from "../db/parameters.js";
import { eachWithPauses } from "../pause.js";
import type { Random } from "../sequences/index.js";

const FIRST_PROBE = 16;
const LARGEST_PROBE = 8192;
/** In a space this many times the size of the ledger, hardly any draw is used, and the insert finds those that are. */
const ROOMY = 100n;

/**
 * Gives a function that takes the next sets of one random order of the space, skipping those seen in the ledger.
 * When it returns fewer than were asked for, every other set of the space was taken before or is used.
 */
export function searchUnusedSets(
  db: Db,
  bank: Bank,
  space: Space,
  random: Random,
): (count: number) => Promise<DrawnSet[]> {
  const draw = drawWithoutReplacement(space, random);
  const isRoomy = space.count > bank.issuedCount * ROOMY;
  let found: DrawnSet[] = [];
  let probeSize = FIRST_PROBE;

  return async (count) => {
    while (found.length < count) {
      const missing = count - found.length;
      const drawn: DrawnSet[] = [];
      await eachWithPauses(next(draw, isRoomy ? missing : Math.max(missing, probeSize)), (set) => drawn.push(set));
      if (drawn.length === 0) break;
      found = found.concat(isRoomy ? drawn : await withoutUsed(db, bank, drawn));
      probeSize = Math.min(2 * probeSize, LARGEST_PROBE);
    }
    return found.splice(0, count);
  };
}

function* next<T>(source: Iterator<T, void>, count: number): Generator<T> {
  for (let taken = 0; taken < count; taken++) {
    const step = source.next();
    if (step.done) return;
    yield step.value;
  }
}

async function withoutUsed(db: Db, bank: Bank, sets: readonly DrawnSet[]): Promise<DrawnSet[]> {
  // LIMIT makes this one probe of the index for each set, where a join could be planned as a scan of the ledger.
  const rows = await db.$queryRaw<{ place: number }[]>`
    SELECT (drawn.place - 1)::int AS place
    FROM unnest(${arrayOf(sets.map(({ index }) => index))}::numeric[]) WITH ORDINALITY AS drawn(index, place)
    WHERE (SELECT true FROM questionnaires q WHERE q.bank_id = ${bank.id} AND q.index = drawn.index LIMIT 1) IS NULL
    ORDER BY drawn.place`;
  return rows.map(({ place }) => sets[place]!);
}

import { z } from "zod";
import { sizeSchema } from "../assembly/blueprint.js";
import type { Space } from "../assembly/space.js";
import type { Bank } from "../banks/banks.js";
import { resolveBlueprint } from "../banks/exams.js";
import { loadSnapshot, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { decimalSchema, slugSchema } from "../validation.js";

export const capacityQuerySchema = z.strictObject({
  size: z.coerce.number().pipe(sizeSchema).optional().describe("Questions from the whole bank. Give this or exam."),
  exam: slugSchema.optional(),
});

export const capacitySchema = z
  .object({
    total: decimalSchema.describe("The sets that can be made from the questions now in use."),
    issued: decimalSchema.describe("Those of them that are in the ledger, however they got there."),
    remaining: decimalSchema,
  })
  .meta({ id: "Capacity" });

export async function getCapacity(
  db: Db,
  bank: Bank,
  target: z.output<typeof capacityQuerySchema>,
): Promise<z.output<typeof capacitySchema>> {
  const space = spaceOf(await loadSnapshot(db, bank), await resolveBlueprint(db, bank, target));
  const issued = await countIssued(db, bank, space);
  return { total: String(space.count), issued: String(issued), remaining: String(space.count - issued) };
}

/** The ledger only grows, and in order, so a count up to a position stays true and can be carried on from there. */
const counted = new WeakMap<Space, { position: bigint; issued: bigint }>();

/** How many sets of a space were in the ledger when `bank` was read. */
export async function countIssued(db: Db, bank: Bank, space: Space): Promise<bigint> {
  const known = counted.get(space);
  const from = known && known.position <= bank.issuedCount ? known : { position: 0n, issued: 0n };
  if (from.position === bank.issuedCount) return from.issued;

  const poolOfSlot = new Array<number>(bank.slotCount).fill(-1);
  space.pools.forEach(({ slots }, pool) => slots.forEach((slot) => (poolOfSlot[slot] = pool)));
  const picks = space.pools.flatMap(({ pick }, pool) => new Array<number>(pick).fill(pool));
  // A set is in the space if the pools of its questions, sorted, are exactly the pools that the space picks from.
  const [{ count }] = await db.$queryRaw<[{ count: bigint }]>`
    SELECT count(*) FROM questionnaires
    WHERE bank_id = ${bank.id} AND position > ${from.position} AND position <= ${bank.issuedCount}
      AND cardinality(slots) = ${space.size}
      AND ARRAY(SELECT (${`{${poolOfSlot.join()}}`}::int[])[slot + 1] FROM unnest(slots) AS slot ORDER BY 1) = ${`{${picks.join()}}`}::int[]`;
  const issued = from.issued + count;
  counted.set(space, { position: bank.issuedCount, issued });
  return issued;
}

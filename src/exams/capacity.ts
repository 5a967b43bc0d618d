import { z } from "zod";
import { sizeSchema, type Blueprint } from "../assembly/blueprint.js";
import { hasRules } from "../assembly/exam-rules.js";
import { maxPapers } from "../assembly/rules/bounds.js";
import { canEnumerate, remainingByBounds, remainingByEnumeration } from "../assembly/rules/remaining-capacity.js";
import type { Bank } from "../banks/banks.js";
import { loadSnapshot, modelOf, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { countIssued } from "../ledger/count-issued.js";
import { runWithPauses } from "../pause.js";
import { decimalSchema, slugSchema } from "../validation.js";
import { resolveBlueprint } from "./exams.js";
import { papersOfExam, usedSets } from "./history.js";

export const capacityQuerySchema = z.strictObject({
  size: z.coerce.number().pipe(sizeSchema).optional().describe("Questions from the whole bank. Give this or exam."),
  exam: slugSchema.optional(),
});

export const capacitySchema = z
  .object({
    total: decimalSchema.describe("The sets that can be made from the questions now in use."),
    issued: decimalSchema.describe("Those of them that are in the ledger, however they got there."),
    remaining: decimalSchema.describe("Under rules, those of the rest that the rules leave room for."),
    upperBound: z.boolean().optional().describe("Only under rules: true if fewer than remaining may be possible."),
  })
  .meta({ id: "Capacity" });

export async function getCapacity(
  db: Db,
  bank: Bank,
  target: z.output<typeof capacityQuerySchema>,
): Promise<z.output<typeof capacitySchema>> {
  const snapshot = await loadSnapshot(db, bank);
  const blueprint = await resolveBlueprint(db, bank, target);
  const space = spaceOf(snapshot, blueprint);
  const issued = await countIssued(db, bank, space);
  const counts = { total: String(space.count), issued: String(issued) };
  if (!hasRules(blueprint)) return { ...counts, remaining: String(space.count - issued) };

  const model = modelOf(snapshot, blueprint);
  const earlier =
    blueprint.maxOverlap === undefined ? [] : (await papersOfExam(db, bank, target.exam!)).map(({ slots }) => slots);
  const bound = await runWithPauses(remainingByBounds(model, earlier, space.count - issued));
  const listed = canEnumerate(space)
    ? await runWithPauses(remainingByEnumeration(model, earlier, await usedSets(db, bank, model)))
    : undefined;
  const { most, isExact } = listed && listed.most <= bound.most ? listed : bound;
  return { ...counts, remaining: String(most), upperBound: !isExact };
}

/** The pools and the counts of sections that are not saved yet. */
export async function previewSections(db: Db, bank: Bank, blueprint: Blueprint) {
  const space = spaceOf(await loadSnapshot(db, bank), blueprint);
  const pools = space.pools.map(({ section, pick, slots }) => ({ section, pick, available: slots.length }));
  return {
    pools,
    size: space.size,
    total: space.count,
    issued: await countIssued(db, bank, space),
    atMost: maxPapers(space, blueprint.maxOverlap),
  };
}

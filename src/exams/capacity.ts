import { z } from "zod";
import { sizeSchema, type Blueprint } from "../assembly/blueprint.js";
import { examsAvoidedFor, hasRules } from "../assembly/exam-rules.js";
import { maxPapers } from "../assembly/rules/bounds.js";
import { modelAfter } from "../assembly/rules/overlap-rule.js";
import {
  canEnumerate,
  remainingByBounds,
  remainingByEnumeration,
  tighterCapacity,
} from "../assembly/rules/remaining-capacity.js";
import type { Bank } from "../banks/banks.js";
import { getRuleModel, getSpace } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { countIssued } from "../ledger/count-issued.js";
import { runInTimeSlices } from "../time-slicing.js";
import { decimalSchema, slugSchema } from "../validation.js";
import { loadExamSnapshot } from "./avoid-exams.js";
import { resolveBlueprint } from "./exams.js";
import { loadExamPapers, loadUsedSets } from "./history.js";

export const capacityQuerySchema = z.strictObject({
  size: z.coerce
    .number()
    .pipe(sizeSchema)
    .optional()
    .describe("The number of questions on each paper, drawn from the whole bank. Give either size or exam."),
  exam: slugSchema.optional().describe("The slug of the exam whose sets are counted."),
});

export const capacitySchema = z
  .object({
    total: decimalSchema.describe("The number of different sets that can be made from the questions now in use."),
    issued: decimalSchema.describe(
      "How many of those sets are already in the ledger, whichever exam or request put them there.",
    ),
    remaining: decimalSchema.describe(
      "How many more sets can be issued. If the exam has rules, only the sets that the rules allow are counted.",
    ),
    upperBound: z
      .boolean()
      .optional()
      .describe(
        "Present only if the exam has rules. If true, remaining is an upper bound, and the real number may be lower.",
      ),
    reason: z
      .string()
      .optional()
      .describe(
        "Present only if the exam can issue nothing because the bank has changed, for example when a section has too few questions left. It says what to correct.",
      ),
  })
  .meta({ id: "Capacity" });

export async function getCapacity(
  db: Db,
  bank: Bank,
  target: z.output<typeof capacityQuerySchema>,
): Promise<z.output<typeof capacitySchema>> {
  const blueprint = await resolveBlueprint(db, bank, target);
  const snapshot = await loadExamSnapshot(db, bank, blueprint);
  const space = getSpace(snapshot, blueprint);
  const issued = await countIssued(db, bank, space);
  const counts = { total: String(space.count), issued: String(issued) };
  // The space already lacks the questions that are avoided for everyone.
  const avoidExams = examsAvoidedFor("candidate", blueprint);
  if (!hasRules({ ...blueprint, avoidExams })) return { ...counts, remaining: String(space.count - issued) };

  const papers = blueprint.maxOverlap === undefined ? [] : await loadExamPapers(db, bank, target.exam!);
  const model = modelAfter(getRuleModel(snapshot, blueprint), papers);
  const earlierSets = papers.map(({ slots }) => slots);
  let capacity = await runInTimeSlices(remainingByBounds(model, earlierSets, space.count - issued));
  if (canEnumerate(space)) {
    const used = await loadUsedSets(db, bank, model);
    capacity = tighterCapacity(capacity, await runInTimeSlices(remainingByEnumeration(model, earlierSets, used)));
  }
  return { ...counts, remaining: String(capacity.most), upperBound: !capacity.isExact };
}

/** Like `getCapacity`, but a saved exam that no longer fits its bank has a capacity of 0, with the reason. */
export async function reportCapacity(
  db: Db,
  bank: Bank,
  target: z.output<typeof capacityQuerySchema>,
): Promise<z.output<typeof capacitySchema>> {
  try {
    return await getCapacity(db, bank, target);
  } catch (error) {
    const isUnfit = error instanceof QuizmintError && ["too-few-questions", "rules-unmet"].includes(error.code);
    if (!isUnfit || target.exam === undefined) throw error;
    const blueprint = await resolveBlueprint(db, bank, target);
    const space =
      error.code === "rules-unmet" ? getSpace(await loadExamSnapshot(db, bank, blueprint), blueprint) : undefined;
    return {
      total: String(space?.count ?? 0),
      issued: String(space ? await countIssued(db, bank, space) : 0),
      remaining: "0",
      ...(hasRules(blueprint) && { upperBound: false }),
      reason: error.message,
    };
  }
}

/** Previews a blueprint that is not saved yet: the size of each section's pool, and the number of possible sets. */
export async function previewSections(db: Db, bank: Bank, blueprint: Blueprint) {
  const space = getSpace(await loadExamSnapshot(db, bank, blueprint), blueprint);
  const pools = space.pools.map(({ section, pick, slots, passages }) => ({
    section,
    pick,
    available: slots.length,
    passages: passages?.groups.length ?? (blueprint.sections[section]!.passages ? 1 : 0),
  }));
  return {
    pools,
    size: space.size,
    total: space.count,
    issued: await countIssued(db, bank, space),
    atMost: maxPapers(space, blueprint.maxOverlap),
  };
}

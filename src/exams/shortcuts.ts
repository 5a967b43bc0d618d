import { z } from "zod";
import type { Blueprint } from "../assembly/blueprint.js";
import { hasRules } from "../assembly/exam-rules.js";
import { equalBand, requireReachableBands } from "../assembly/rules/bands.js";
import { initialSolution } from "../assembly/rules/initial-solution.js";
import { buildModel, type RuleModel } from "../assembly/rules/model.js";
import type { Bank } from "../banks/banks.js";
import { allNearDuplicates } from "../banks/near-duplicates.js";
import { loadSnapshot, modelOf, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { secureRandom } from "../sequences/index.js";

const SURE_ENOUGH = 0.7;

/** Ways to ask for a rule that Quizmint then spells out, so that it stays the same while the bank changes. */
export const shortcutsSchema = z.strictObject({
  equalDifficulty: z.boolean().optional().describe("Sets totalDifficulty to a narrow band around the mean."),
  equalPoints: z.boolean().optional().describe("Sets totalPoints likewise."),
  nearDuplicatesApart: z
    .union([z.boolean(), z.number().min(0.6).max(1)], { error: "must be true, or a score from 0.6 to 1" })
    .optional()
    .describe(`Adds the bank's near-duplicates to neverTogether, from this score, or from ${SURE_ENOUGH} for true.`),
});

/** The blueprint with its shortcuts spelt out. Refuses one that the bank cannot fill, or whose rules plainly cannot hold. */
export async function expandShortcuts(
  db: Db,
  bank: Bank,
  given: Blueprint & z.output<typeof shortcutsSchema>,
): Promise<Blueprint> {
  const { equalDifficulty, equalPoints, nearDuplicatesApart, ...blueprint } = given;
  const snapshot = await loadSnapshot(db, bank);
  const space = spaceOf(snapshot, blueprint);
  if (!hasRules(blueprint) && !equalDifficulty && !equalPoints && !nearDuplicatesApart) return blueprint;

  const model = buildModel(space, snapshot.catalog, blueprint);
  for (const [isAsked, rule] of [
    [equalDifficulty, "totalDifficulty"],
    [equalPoints, "totalPoints"],
  ] as const) {
    if (isAsked && blueprint[rule])
      throw new QuizmintError("invalid-request", `Give ${rule}, or ask for it to be equal, not both.`);
    if (isAsked) blueprint[rule] = equalBand(model, snapshot.catalog, rule, secureRandom);
  }
  if (nearDuplicatesApart) {
    const least = nearDuplicatesApart === true ? SURE_ENOUGH : nearDuplicatesApart;
    const slotOf = new Map(snapshot.catalog.map(({ id, slot }) => [id, slot]));
    const pairs = (await allNearDuplicates(db, bank))
      .filter(({ score }) => score >= least)
      .map(({ similarTo, id }) => [similarTo, id]);
    const lists = [
      ...(blueprint.neverTogether ?? []),
      ...pairs.filter((pair) =>
        canBeApart(
          model,
          pair.map((id) => slotOf.get(id)!),
        ),
      ),
    ];
    blueprint.neverTogether = [...new Map(lists.map((ids) => [JSON.stringify(ids), ids])).values()];
  }
  const settled = modelOf(snapshot, blueprint);
  requireReachableBands(settled);
  // This fails if a section cannot be filled from its groups.
  initialSolution(settled, {}, secureRandom);
  return blueprint;
}

/** Whether the exam uses both questions, and has not put them together on purpose. */
function canBeApart({ unitOfSlot, common }: RuleModel, slots: number[]): boolean {
  const [a, b] = slots.map((slot) => unitOfSlot.get(slot));
  return a !== undefined && b !== undefined && a !== b && !slots.every((slot) => common.has(slot));
}

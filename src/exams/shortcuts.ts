import { z } from "zod";
import type { Blueprint } from "../assembly/blueprint.js";
import { hasRules } from "../assembly/exam-rules.js";
import { equalBand, requireReachableBands } from "../assembly/rules/bands.js";
import { initialSolution } from "../assembly/rules/initial-solution.js";
import { buildModel, type RuleModel } from "../assembly/rules/model.js";
import type { Bank } from "../banks/banks.js";
import { loadNearDuplicates } from "../banks/near-duplicates.js";
import { getRuleModel, getSpace } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { secureRandom } from "../sequences/index.js";
import { loadExamSnapshot } from "./avoid-exams.js";

const DEFAULT_MIN_SIMILARITY = 0.7;

/**
 * Shortcuts are options that Quizmint turns into explicit rules when the exam is saved. The saved rules then stay the
 * same when the bank changes.
 */
export const shortcutsSchema = z.strictObject({
  equalDifficulty: z
    .boolean()
    .optional()
    .describe(
      "If true, totalDifficulty is set to a narrow range around the average, so that all papers are about " +
        "equally hard.",
    ),
  equalPoints: z
    .boolean()
    .optional()
    .describe(
      "If true, totalPoints is set to a narrow range around the average, so that all papers have about the " +
        "same points.",
    ),
  nearDuplicatesApart: z
    .union([z.boolean(), z.number().min(0.6).max(1)], { error: "must be true, or a score from 0.6 to 1" })
    .optional()
    .describe(
      "Adds each pair of very similar questions to neverTogether. Give the lowest similarity score that " +
        `counts, or true to use ${DEFAULT_MIN_SIMILARITY}.`,
    ),
});

/**
 * Returns the blueprint with its shortcuts turned into explicit rules. Throws if the bank cannot fill a section, or if
 * the rules are clearly impossible.
 */
export async function expandShortcuts(
  db: Db,
  bank: Bank,
  given: Blueprint & z.output<typeof shortcutsSchema>,
): Promise<Blueprint> {
  const { equalDifficulty, equalPoints, nearDuplicatesApart, ...blueprint } = given;
  const snapshot = await loadExamSnapshot(db, bank, blueprint);
  const space = getSpace(snapshot, blueprint);
  if (!hasRules(blueprint) && !equalDifficulty && !equalPoints && !nearDuplicatesApart) return blueprint;

  const model = buildModel(space, snapshot.catalog, blueprint);
  for (const [isRequested, rule] of [
    [equalDifficulty, "totalDifficulty"],
    [equalPoints, "totalPoints"],
  ] as const) {
    if (isRequested && blueprint[rule])
      throw new QuizmintError("invalid-request", `Give ${rule}, or ask for it to be equal, not both.`);
    if (isRequested) blueprint[rule] = equalBand(model, snapshot.catalog, rule, secureRandom);
  }
  if (nearDuplicatesApart) {
    const minScore = nearDuplicatesApart === true ? DEFAULT_MIN_SIMILARITY : nearDuplicatesApart;
    const slotById = new Map(snapshot.catalog.map(({ id, slot }) => [id, slot]));
    const pairs = (await loadNearDuplicates(db, bank))
      .filter(({ score }) => score >= minScore)
      .map(({ similarTo, id }) => [similarTo, id]);
    const lists = [
      ...(blueprint.neverTogether ?? []),
      ...pairs.filter((pair) =>
        canBeApart(
          model,
          pair.map((id) => slotById.get(id)!),
        ),
      ),
    ];
    blueprint.neverTogether = [...new Map(lists.map((ids) => [JSON.stringify(ids), ids])).values()];
  }
  const finalModel = getRuleModel(snapshot, blueprint);
  requireReachableBands(finalModel);
  // The solution is not needed. The call throws if a section cannot be filled from its groups of questions.
  initialSolution(finalModel, {}, secureRandom);
  return blueprint;
}

/** Returns true if the exam uses both questions, and does not itself require them to be on the same paper. */
function canBeApart({ unitOfSlot, common }: RuleModel, slots: number[]): boolean {
  const [a, b] = slots.map((slot) => unitOfSlot.get(slot));
  return a !== undefined && b !== undefined && a !== b && !slots.every((slot) => common.has(slot));
}

// The statistics of each question, from the responses of the candidates who had it.
import { z } from "zod";
import { lockBank, type Bank } from "../banks/banks.js";
import { readQuestionsInSlots, writeVersion } from "../banks/revisions.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import type { LedgerFilter } from "../ledger/list.js";
import { selectPapers } from "../ledger/select-papers.js";
import { fingerprint } from "../questions/fingerprint.js";
import { readMarkedPapers } from "./gradebook.js";
import { createStatistics } from "./tally.js";
import { wrongKeySchema } from "./wrong-key.js";

export const statisticsSchema = z
  .object({
    id: z.string(),
    slot: z.int(),
    text: z.string().describe("The start of the question's text."),
    responses: z
      .int()
      .describe(
        "The number of responses. It leaves out those in which the question was dropped, or is an essay that has no mark yet.",
      ),
    unanswered: z.int(),
    shareCorrect: z.number().describe("The share of those responses that earned full points."),
    meanScore: z.number().describe("The mean score, as a share of the question's points."),
    discrimination: z
      .number()
      .nullable()
      .describe(
        "The correlation between the score on this question and on the rest of the paper. It is null if either is the same for everyone.",
      ),
    measuredDifficulty: z.number().describe("A difficulty from 1, if everyone was right, to 3, if nobody was."),
    choices: z.array(z.object({ text: z.string(), correct: z.boolean(), picked: z.int() })),
    probablyWrongKey: wrongKeySchema
      .nullable()
      .describe("Set if the strongest candidates agree on an answer that is not the key."),
  })
  .meta({ id: "QuestionStatistics" });

export type Statistics = z.output<typeof statisticsSchema>;

/** By slot. */
export async function getStatistics(db: Db, bank: Bank, filter: LedgerFilter): Promise<Statistics[]> {
  const selection = await selectPapers(db, bank, filter);
  const statistics = createStatistics(db, selection);
  for await (const marked of readMarkedPapers(db, selection)) statistics.add(marked);
  return statistics.finish();
}

export const adoptionSchema = z.strictObject({
  minResponses: z.int().min(1).default(10).describe("Questions with fewer responses keep their difficulty."),
  as: z
    .enum(["level", "number"])
    .default("level")
    .describe("With level, the difficulty becomes easy, medium or hard. With number, it becomes the measured number."),
});

/** Easy if at least 70% of its points were earned, and hard if under 40%. */
const levelOf = ({ meanScore }: Statistics) => (meanScore >= 0.7 ? "easy" : meanScore >= 0.4 ? "medium" : "hard");

/** Makes the measured difficulty each question's own, for later draws. Gives the ids of those that changed. */
export async function adoptDifficulty(
  db: Db,
  bank: Bank,
  selection: LedgerFilter,
  { minResponses, as }: z.output<typeof adoptionSchema>,
): Promise<string[]> {
  const measured = (await getStatistics(db, bank, selection)).filter(({ responses }) => responses >= minResponses);
  const difficulties = new Map(
    measured.map((one) => [one.slot, as === "level" ? levelOf(one) : one.measuredDifficulty] as const),
  );
  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const changed: string[] = [];
    for await (const page of readQuestionsInSlots(tx, locked, [...difficulties.keys()])) {
      const changes = page
        .filter(({ slot, content }) => content.difficulty !== difficulties.get(slot))
        .map((stored) => ({
          ...stored,
          content: { ...stored.content, difficulty: difficulties.get(stored.slot)! },
          fingerprint: fingerprint(stored.content),
        }));
      await writeVersion(tx, locked, changes);
      changed.push(...changes.map(({ id }) => id));
    }
    return changed;
  });
}

// The statistics of each question, from the responses of the candidates who had it.
import { z } from "zod";
import { lockBank, type Bank } from "../banks/banks.js";
import { inSlotsSql, readQuestions, writeVersion } from "../banks/revisions.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import type { LedgerFilter } from "../ledger/list.js";
import type { PaperItem } from "../ledger/papers.js";
import { fingerprint } from "../questions/fingerprint.js";
import { htmlToText } from "../questions/html.js";
import { isChoicePart, isTypedPart } from "../questions/question.js";
import { toPlainTextQuestion } from "../questions/texts.js";
import type { StoredAnswer } from "../scoring/answer.js";
import { pickedChoices } from "../scoring/mark.js";
import { normaliseTyped } from "../scoring/typed.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { shorten } from "../wording.js";
import { markPapers, type MarkedPaper } from "./gradebook.js";
import { roundScore } from "./result.js";
import { findWrongKey, wrongKeySchema, type Vote } from "./wrong-key.js";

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

interface Observation {
  item: PaperItem;
  answer: StoredAnswer;
  share: number;
  /** The share earned on the rest of the paper. */
  rest: number;
}

const meanOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

function correlation(xs: readonly number[], ys: readonly number[]): number | null {
  const centred = (values: readonly number[], mean = meanOf(values)) => values.map((value) => value - mean);
  const dot = (a: number[], b: number[]) => a.reduce((sum, value, place) => sum + value * b[place]!, 0);
  const [x, y] = [centred(xs), centred(ys)];
  return dot(x, x) > 1e-12 && dot(y, y) > 1e-12 ? roundScore(dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y))) : null;
}

function toVote({ item: { keyed, orders }, answer, share, rest }: Observation): Vote {
  if (typeof answer !== "string" || keyed.type === "essay") return { answer: [], share, rest };
  if (isTypedPart(keyed)) return { answer: [normaliseTyped(keyed, answer)], share, rest };
  const texts = pickedChoices(answer, orders[0]!).map((source) => keyed.choices[source]!.text);
  return { answer: texts.sort(), share, rest };
}

function summarise(observations: readonly Observation[]): Statistics {
  const { keyed } = observations.at(-1)!.item;
  const shares = observations.map(({ share }) => share);
  // By text, since a revision may have moved or reworded a choice.
  const choices = new Map<string, { correct: boolean; picked: number }>();
  for (const { item, answer } of observations.filter((observation) => observation.item.keyed.choices.length > 0)) {
    const picked = pickedChoices(answer as string | null, item.orders[0]!);
    item.keyed.choices.forEach(({ text, correct }, source) =>
      choices.set(text, { correct, picked: (choices.get(text)?.picked ?? 0) + Number(picked.includes(source)) }),
    );
  }
  const plain = toPlainTextQuestion({
    ...keyed,
    choices: Array.from(choices, ([text, counts]) => ({ text, ...counts })),
  });
  const wrongKey = findWrongKey(observations.map(toVote));
  const toPlain = (text: string) => (keyed.format === "html" && isChoicePart(keyed) ? htmlToText(text) : text);
  return {
    id: keyed.id,
    slot: keyed.slot,
    text: shorten(plain.text, 200),
    responses: observations.length,
    unanswered: keyed.type === "essay" ? 0 : observations.filter(({ answer }) => answer === null).length,
    shareCorrect: roundScore(meanOf(shares.map((share) => Number(share >= 1)))),
    meanScore: roundScore(meanOf(shares)),
    discrimination: correlation(
      shares,
      observations.map(({ rest }) => rest),
    ),
    measuredDifficulty: Number((3 - 2 * Math.max(0, meanOf(shares))).toFixed(2)),
    choices: plain.choices,
    probablyWrongKey: wrongKey && { ...wrongKey, answer: wrongKey.answer.map(toPlain) },
  };
}

/** By slot. */
export async function getStatistics(db: Db, bank: Bank, selection: LedgerFilter): Promise<Statistics[]> {
  return computeStatistics(await markPapers(db, bank, selection));
}

export async function computeStatistics(papers: readonly MarkedPaper[]): Promise<Statistics[]> {
  const bySlot = new Map<number, Observation[]>();
  await forEachInTimeSlices(papers, ({ paper, result }) => {
    const counted = (result?.questions ?? [])
      .map((marked, place) => ({ ...marked, item: paper.items[place]! }))
      .filter(({ score, maxScore, dropped }) => score !== null && maxScore > 0 && !dropped);
    const [earned, possible] = [
      counted.reduce((sum, { score }) => sum + score!, 0),
      counted.reduce((sum, { maxScore }) => sum + maxScore, 0),
    ];
    for (const { item, answer, score, maxScore } of counted) {
      const observation = {
        item,
        answer,
        share: score! / maxScore,
        rest: (earned - score!) / (possible - maxScore) || 0,
      };
      if (!bySlot.get(item.keyed.slot)?.push(observation)) bySlot.set(item.keyed.slot, [observation]);
    }
  });
  const statistics: Statistics[] = [];
  await forEachInTimeSlices(bySlot.values(), (observations) => statistics.push(summarise(observations)));
  return statistics.sort((a, b) => a.slot - b.slot);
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
    const changes = (await readQuestions(tx, locked, inSlotsSql([...difficulties.keys()])))
      .filter(({ slot, content }) => content.difficulty !== difficulties.get(slot))
      .map((stored) => ({
        ...stored,
        content: { ...stored.content, difficulty: difficulties.get(stored.slot)! },
        fingerprint: fingerprint(stored.content),
      }));
    await writeVersion(tx, locked, changes);
    return changes.map(({ id }) => id);
  });
}

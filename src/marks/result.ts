// Marks are worked out from the stored answers whenever they are read, so a corrected key holds at once, everywhere.
import { z } from "zod";
import { DROP_MODES } from "../banks/question-history.js";
import type { Response as Row } from "../db/generated/client.js";
import type { IssuedPaper } from "../ledger/papers.js";
import type { StoredAnswer } from "../scoring/answer.js";
import { markAnswer } from "../scoring/mark.js";

export const resultSchema = z
  .object({
    code: z.string(),
    candidate: z.string().nullable(),
    exam: z.string().nullable(),
    score: z.number(),
    maxScore: z.number(),
    pending: z.int().describe("Essays that have no mark yet, and so far count 0."),
    receivedAt: z.iso.datetime(),
    receivedBy: z.string(),
    questions: z.array(
      z.object({
        id: z.string(),
        answer: z.union([z.string(), z.array(z.string().nullable())]).nullable(),
        score: z.number().nullable(),
        maxScore: z.number(),
        markedBy: z.string().optional().describe("Set if the score was given by hand."),
        dropped: z.enum(DROP_MODES).optional(),
      }),
    ),
  })
  .meta({ id: "Result" });

export type Result = z.output<typeof resultSchema>;

/** By the question's place on the paper. */
export type HandMarks = Partial<Record<number, { points: number; by: string }>>;

export type StoredResponse = Pick<Row, "receivedAt" | "receivedBy"> & { answers: unknown; marks: unknown };

export const roundScore = (value: number) => Number(value.toFixed(4)) || 0;

export function buildResult(
  { view, items }: IssuedPaper,
  { answers, marks, receivedAt, receivedBy }: StoredResponse,
): Result {
  const questions = items.map(({ keyed, orders, dropped }, place) => {
    const answer = (answers as StoredAnswer[])[place]!;
    const { id, points } = keyed;
    if (dropped)
      return {
        id,
        answer,
        score: dropped === "credit" ? points : 0,
        maxScore: dropped === "credit" ? points : 0,
        dropped,
      };
    const byHand = (marks as HandMarks)[place];
    if (byHand) return { id, answer, score: byHand.points, maxScore: points, markedBy: byHand.by };
    const share = markAnswer(keyed, orders, answer);
    return { id, answer, score: share === null ? null : roundScore(share * points), maxScore: points };
  });
  return {
    code: view.code,
    candidate: view.candidate,
    exam: view.exam,
    score: roundScore(questions.reduce((sum, { score }) => sum + (score ?? 0), 0)),
    maxScore: roundScore(questions.reduce((sum, { maxScore }) => sum + maxScore, 0)),
    pending: questions.filter(({ score }) => score === null).length,
    receivedAt: receivedAt.toISOString(),
    receivedBy,
    questions,
  };
}

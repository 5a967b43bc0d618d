// Adds up a paper's score from the stored share of each answer, the marks given by hand, and the dropped questions.
import { z } from "zod";
import { DROP_MODES } from "../banks/question-history.js";
import type { IssuedPaper } from "../ledger/papers.js";
import type { StoredResponse } from "./stored-responses.js";

export const resultSchema = z
  .object({
    code: z.string(),
    candidate: z.string().nullable(),
    candidateId: z.string().nullable(),
    candidateEmail: z.string().nullable(),
    exam: z.string().nullable(),
    score: z.number(),
    maxScore: z.number(),
    pending: z.int().describe("The number of essays that have no mark yet. Until they have one, they count as 0."),
    receivedAt: z.iso.datetime(),
    receivedBy: z.string(),
    questions: z.array(
      z.object({
        id: z.string(),
        answer: z.union([z.string(), z.array(z.string().nullable())]).nullable(),
        score: z.number().nullable(),
        maxScore: z.number(),
        markedBy: z.string().optional().describe("Set if the score was given by hand."),
        comment: z.string().optional().describe("The comment of the person who gave the score by hand."),
        dropped: z.enum(DROP_MODES).optional(),
      }),
    ),
  })
  .meta({ id: "Result" });

export type Result = z.output<typeof resultSchema>;

export const roundScore = (value: number) => Number(value.toFixed(4)) || 0;

export function buildResult(
  { view, items }: IssuedPaper,
  { answers, shares, marks, receivedAt, receivedBy }: StoredResponse,
): Result {
  const questions = items.map(({ keyed: { id, points }, dropped }, position) => {
    const answer = answers[position]!;
    if (dropped) {
      const score = dropped === "credit" ? points : 0;
      return { id, answer, score, maxScore: score, dropped };
    }
    const byHand = marks[position];
    if (byHand)
      return { id, answer, score: byHand.points, maxScore: points, markedBy: byHand.by, comment: byHand.comment };
    const share = shares[position] ?? null;
    return { id, answer, score: share === null ? null : roundScore(share * points), maxScore: points };
  });
  return {
    code: view.code,
    candidate: view.candidate,
    candidateId: view.candidateId,
    candidateEmail: view.candidateEmail,
    exam: view.exam,
    score: roundScore(questions.reduce((sum, { score }) => sum + (score ?? 0), 0)),
    maxScore: roundScore(questions.reduce((sum, { maxScore }) => sum + maxScore, 0)),
    pending: questions.filter(({ score }) => score === null).length,
    receivedAt: receivedAt.toISOString(),
    receivedBy,
    questions,
  };
}

import { z } from "zod";
import { sizeSchema } from "../assembly/blueprint.js";
import type { RemainingCapacity } from "../assembly/rules/remaining-capacity.js";
import type { Space } from "../assembly/space.js";
import { QuizmintError } from "../errors.js";
import { timeLimitSchema } from "../exams/plan.js";
import type { Recipient } from "../ledger/append.js";
import { LIMITS } from "../limits.js";
import { phrase } from "../messages.js";
import type { Random } from "../sequences/index.js";
import { labelSchema, slugSchema } from "../validation.js";
import { formatNumber, plural } from "../wording.js";

export const SEARCH_SECONDS = 17;

export const orderSchema = z
  .strictObject({
    size: sizeSchema.optional().describe("Questions from the whole bank. Give this or exam."),
    exam: slugSchema.optional(),
    count: z
      .int()
      .min(1)
      .max(LIMITS.questionnairesPerRequest)
      .optional()
      .describe("1, or the number of candidates, if unset."),
    candidates: z
      .array(labelSchema)
      .min(1)
      .max(LIMITS.questionnairesPerRequest)
      .optional()
      .describe("One questionnaire for each, in this order."),
    timeLimit: timeLimitSchema
      .optional()
      .describe(`For how many seconds to search under an exam's rules; ${SEARCH_SECONDS} if unset.`),
  })
  .refine(({ count, candidates }) => !count || !candidates || count === candidates.length, {
    path: ["count"],
    error: "must equal the number of candidates, or be left out",
  });

export type Order = z.output<typeof orderSchema>;

export interface IssueOptions {
  /** Who the ledger will say did it. */
  actor: string;
  /** Limits an order by size to the questions with these ids. */
  among?: string[];
  random?: Random;
  /** When the request came, by `performance.now()`, if it has had to wait. */
  since?: number;
  onProgress?: (done: number, total: number) => void;
  /** Is told what the caller should know about papers that were issued. */
  onNote?: (note: string) => void;
}

export function exhaustedError(
  { count, size }: Space,
  order: Order,
  wanted: number,
  { most, isExact, rule }: RemainingCapacity,
): QuizmintError {
  const sets = order.exam ? `this exam's ${plural(count, "set")}` : `this bank's ${plural(count, "set")} of ${size}`;
  const [left, asked] = [formatNumber(most), `you asked for ${formatNumber(wanted)}`];
  const fewer = `ask for ${left}${most === 1n ? "" : " or fewer"}`;
  const message = rule
    ? phrase`This exam's rules leave room for ${most === 0n ? "no more papers" : `at most ${plural(most, "more paper")}, and ${asked}`}. Relax ${{ field: rule }}, or add questions.`
    : most === 0n
      ? `Nothing is left of ${sets}. Add questions to open more.`
      : `Only ${left} of ${sets} ${most === 1n ? "is" : "are"} unused, and ${asked}. Add questions, or ${fewer}.`;
  return new QuizmintError("exhausted", message, {
    remaining: String(most),
    total: String(count),
    rule,
    upperBound: isExact ? undefined : true,
  });
}

export const countOf = ({ candidates, count = 1 }: Order) => candidates?.length ?? count;

/** `batch` is the place of the order's first questionnaire among all that are appended with it. */
export function recipientsOf(order: Order, issuedBy: string, batch = 0): Recipient[] {
  return Array.from({ length: countOf(order) }, (_, place) => ({
    candidate: order.candidates?.[place] ?? null,
    issuedBy,
    batch,
  }));
}

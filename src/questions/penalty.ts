// What a wrong answer costs, as far as a candidate may know it.
import { z } from "zod";
import { isChoicePart, isTypedPart, type Blank, type Question } from "./question.js";

export const penaltySchema = z
  .object({
    share: z
      .number()
      .optional()
      .describe(
        "The largest share of the question's points that a wrong answer costs. It is left out if a wrong pick or blank only takes away what the rest of the question earns.",
      ),
    varies: z.boolean().optional().describe("True if some wrong answers cost less than that."),
  })
  .describe("Present if the scoring rule or a negative credit makes a wrong answer cost points.");

export type Penalty = z.output<typeof penaltySchema>;

/** The share of the points that negative marking takes for a wrong choice that has no credit of its own. */
export function wrongChoiceCost(part: Question | Blank): number {
  return (part.type !== "multiple" && "scoring" in part && part.scoring?.wrong) || 0;
}

export const isAllOrNothing = (part: Question | Blank) =>
  part.type === "multiple" && part.scoring?.multiple === "all-or-nothing";

function listCosts(part: Question | Blank): number[] {
  // A typed answer that matches nothing is wrong too, and costs nothing.
  if (isTypedPart(part)) return [0, ...part.answers.map(({ credit = 1 }) => -credit)];
  if (!isChoicePart(part)) return [];
  return part.choices.filter(({ correct }) => !correct).map(({ credit = -wrongChoiceCost(part) }) => -credit);
}

export function findPenalty(question: Question): Penalty | undefined {
  const costs = (question.type === "fill-in-blanks" ? question.blanks : [question]).flatMap(listCosts);
  const share = Math.max(0, ...costs);
  if (share === 0 || isAllOrNothing(question)) return undefined;
  // The cost of a wrong pick would reveal how many choices are right.
  if (question.type === "multiple" || question.type === "fill-in-blanks") return {};
  return costs.every((cost) => cost === share) ? { share } : { share, varies: true };
}

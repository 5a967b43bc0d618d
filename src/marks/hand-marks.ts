import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { invalidFieldsError, requiredText } from "../validation.js";
import { plural, quote } from "../wording.js";
import { lockPaper } from "./lock.js";
import { noResponseError } from "./responses.js";
import { buildResult, type Result } from "./result.js";
import { storeMarks } from "./store-marks.js";
import { unlessWithdrawn } from "./stored-responses.js";

export const handMarkSchema = z.strictObject({
  points: z
    .number()
    .min(0)
    .nullable()
    .describe("The points that the answer earns. Use null to remove a mark that was given by hand."),
  comment: requiredText(5000).optional().describe("A comment on the answer, which is kept with the mark."),
});

/** Marks an essay, or overrides the automatic mark of any other question, on one paper. */
export async function markByHand(
  db: Db,
  bank: Bank,
  code: string,
  id: string,
  { points, comment }: z.output<typeof handMarkSchema>,
  actor: string,
): Promise<Result> {
  return inTransaction(db, async (tx) => {
    const { paper, latest } = await lockPaper(tx, bank, code);
    const position = paper.items.findIndex(({ question }) => question.id === id);
    const maxPoints = paper.items[position]?.question.points;
    if (maxPoints === undefined)
      throw new QuizmintError("not-found", `${paper.view.code} has no question ${quote(id)}.`);
    if ((points ?? 0) > maxPoints)
      throw invalidFieldsError(
        [{ field: "points", message: `must be at most ${maxPoints}, the points of ${quote(id)}` }],
        "the mark",
      );
    if (points === null && comment !== undefined)
      throw invalidFieldsError([{ field: "points", message: "must be given with a comment" }], "the mark");
    const earlier = unlessWithdrawn(latest);
    if (!earlier) throw noResponseError(paper);

    const marks = { ...earlier.marks, [position]: points === null ? undefined : { points, by: actor, comment } };
    const response = { ...earlier, marks };
    const reason =
      points === null
        ? `The mark that was given by hand to ${quote(id)} was removed.`
        : `The question ${quote(id)} was given ${plural(points, "point")} by hand.`;
    await storeMarks(tx, bank, [{ paper, response, event: { by: actor, reason } }]);
    return buildResult(paper, response);
  });
}

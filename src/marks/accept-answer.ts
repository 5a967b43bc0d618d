import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { getQuestion, storeRevision } from "../banks/questions.js";
import { toContent } from "../banks/revisions.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { checkQuestion } from "../questions/check.js";
import { isTypedPart, type Question } from "../questions/question.js";
import { isSameKey } from "../scoring/key.js";
import type { ScoreChanges } from "../scoring/score-changes.js";
import { acceptTyped, markTyped } from "../scoring/typed.js";
import { invalidFieldsError, requiredText } from "../validation.js";
import { reasonSchema } from "./history.js";
import { inRegradeTransaction } from "./lock.js";
import { findVersion, storeRegrades, type Regrade } from "./regrade.js";
import { dryRunSchema } from "./rescore.js";
import { loadIssuedVersions } from "./versions.js";

export const acceptanceSchema = z.strictObject({
  answer: requiredText(100_000).describe("The answer, as a candidate wrote it."),
  blank: z
    .int()
    .min(1)
    .optional()
    .describe("In a fill-in-the-blanks question, the number of the blank, counted from 1."),
  version: z
    .int()
    .min(0)
    .optional()
    .describe(
      "The version of the question that was answered, as the review gives it. The default is the current question.",
    ),
  credit: z.number().gt(0).max(1).default(1).describe("The share of the points that the answer earns."),
  reason: reasonSchema,
  dryRun: dryRunSchema,
});

type Acceptance = z.output<typeof acceptanceSchema>;

function withAcceptedAnswer(question: Question, { answer, blank, credit }: Acceptance): Question {
  const part =
    question.type === "fill-in-blanks" ? question.blanks[(blank ?? 0) - 1] : blank === undefined ? question : undefined;
  if (!part || !isTypedPart(part)) {
    throw new QuizmintError(
      "invalid-request",
      "An answer can be accepted only for a short-answer question, a numerical question, or a blank of one of these types. Give the number of a blank only for a fill-in-the-blanks question.",
    );
  }
  const mark = markTyped(part, answer);
  if (mark.share === credit && !mark.doubt) return question;
  const accepted = acceptTyped(part, answer, credit);
  const checked = checkQuestion(
    question.type === "fill-in-blanks" ? { ...question, blanks: question.blanks.with(blank! - 1, accepted) } : accepted,
  );
  if ("errors" in checked) throw invalidFieldsError(checked.errors, "the question");
  return checked.value;
}

/**
 * Accepts a typed answer on every paper that is marked with the same key as the version that was answered. If the
 * question still has that key, it accepts the answer from now on too.
 */
export async function acceptAnswer(
  db: Db,
  bank: Bank,
  id: string,
  acceptance: Acceptance,
  actor: string,
): Promise<ScoreChanges> {
  return inRegradeTransaction(db, bank, acceptance, async (tx, locked) => {
    const question = await getQuestion(tx, locked, id);
    const current = toContent(question);
    const versions = (await loadIssuedVersions(tx, locked, [question.slot])).get(question.slot)!;
    const answered = acceptance.version === undefined ? current : findVersion(versions, id, acceptance.version).keyed;
    if (isSameKey(current, answered)) await storeRevision(tx, locked, id, withAcceptedAnswer(current, acceptance));
    const regrades = versions
      .filter(({ keyed }) => isSameKey(keyed, answered))
      .map((version): Regrade => ({ version, kind: "accepted", keyed: withAcceptedAnswer(version.keyed, acceptance) }))
      .filter(({ version, keyed }) => keyed !== version.keyed);
    return storeRegrades(tx, locked, regrades, { actor, reason: acceptance.reason });
  });
}

// A regrade is a stored event that gives the papers with one version of a question another key.
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { getQuestion } from "../banks/questions.js";
import { toContent } from "../banks/revisions.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { Question } from "../questions/question.js";
import { applyKey } from "../scoring/apply-key.js";
import { isSameKey } from "../scoring/key.js";
import type { ScoreChanges } from "../scoring/score-changes.js";
import { quote, quoteList } from "../wording.js";
import { reasonSchema, toMarkEvent, type Author } from "./history.js";
import { inRegradeTransaction } from "./lock.js";
import { dryRunSchema, rescore } from "./rescore.js";
import { loadIssuedVersions, type QuestionVersion, type RegradeKind } from "./versions.js";

export interface Regrade {
  version: QuestionVersion;
  kind: RegradeKind;
  /** The question as it was issued, with the key that marks it from now on. */
  keyed: Question;
}

const DESCRIPTIONS: Record<RegradeKind, (ids: string) => string> = {
  correction: (ids) => `The key of ${ids} was corrected.`,
  "current-key": (ids) => `The answer to ${ids} was marked again with the current key.`,
  accepted: (ids) => `Another answer to ${ids} was accepted.`,
  kept: (ids) => `The answer to ${ids} is marked with an earlier key.`,
};

/** Stores regrades of one kind, and marks those answers again. Call this within `inRegradeTransaction`. */
export async function storeRegrades(
  tx: Db,
  bank: Bank,
  regrades: readonly Regrade[],
  author: Author,
): Promise<ScoreChanges> {
  if (regrades.length === 0) return { changed: 0, changes: [] };
  const toEvent = (ids: string[]) => toMarkEvent(DESCRIPTIONS[regrades[0]!.kind](quoteList(ids)), author);
  await tx.regrade.createMany({
    data: regrades.map(({ version: { id, slot, version, regrades: earlier }, kind, keyed }) => ({
      ...{ bankId: bank.id, slot, version, number: earlier.length + 1, kind, content: keyed },
      ...{ reason: toEvent([id]).reason, createdAt: new Date(), createdBy: author.actor },
    })),
  });
  const newKeys = regrades.filter(({ version, keyed }) => !isSameKey(keyed, version.keyed));
  const regraded = new Set(newKeys.map(({ version }) => `${version.slot} ${version.version}`));
  return rescore(tx, bank, {
    where: { slots: { hasSome: [...new Set(regrades.map(({ version }) => version.slot))] } },
    marksAgain: ({ question, version }) => regraded.has(`${question.slot} ${version}`),
    toEvent: (changedItems) => toEvent(changedItems.map(({ question }) => question.id)),
  });
}

export const regradeRequestSchema = z.strictObject({
  versions: z
    .array(z.int().min(0))
    .min(1)
    .max(1000)
    .describe("The versions of the question whose papers get its current key."),
  reason: reasonSchema,
  dryRun: dryRunSchema,
});

export function findVersion(versions: readonly QuestionVersion[], id: string, wanted: number): QuestionVersion {
  const found = versions.find(({ version }) => version === wanted);
  if (found) return found;
  const known =
    versions.length > 0
      ? `Papers have these versions: ${versions.map(({ version }) => version).join(", ")}.`
      : "It is on no paper.";
  throw new QuizmintError("not-found", `No paper has version ${wanted} of the question ${quote(id)}. ${known}`);
}

/** Marks the papers with the named versions of a question again, with its current key. */
export async function regradeQuestion(
  db: Db,
  bank: Bank,
  id: string,
  { versions: wanted, reason, dryRun }: z.output<typeof regradeRequestSchema>,
  actor: string,
): Promise<ScoreChanges> {
  return inRegradeTransaction(db, bank, { dryRun }, async (tx, locked) => {
    const current = await getQuestion(tx, locked, id);
    const versions = (await loadIssuedVersions(tx, locked, [current.slot])).get(current.slot)!;
    const regrades = [...new Set(wanted)].flatMap((number): Regrade | [] => {
      const version = findVersion(versions, id, number);
      const keyed = applyKey(version.issued, toContent(current));
      if (keyed) return isSameKey(keyed, version.keyed) ? [] : { version, kind: "current-key", keyed };
      throw new QuizmintError(
        "invalid-request",
        `The current key of ${quote(id)} does not fit the papers with version ${number}, for example because they lack its right choice. No mark was changed. Drop the question from those papers instead, or mark them by hand.`,
      );
    });
    return storeRegrades(tx, locked, regrades, { actor, reason });
  });
}

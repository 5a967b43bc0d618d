// Stores the keys and the marks that were once worked out at each read. Every score stays as it was, so no grade is sent
// to an LMS.
import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { appendMarkHistory } from "../../marks/history.js";
import { readAnsweredPapers } from "../../marks/rescore.js";
import { buildResult } from "../../marks/result.js";
import { writeResponses } from "../../marks/stored-responses.js";
import type { RegradeKind } from "../../marks/versions.js";
import type { Question } from "../../questions/question.js";
import { isSameKey } from "../../scoring/key.js";
import { keepsEarlierKey, withCorrectedKey, type Revision } from "./correction.js";
import { markAsBefore } from "./mark-as-before.js";

const ACTOR = "Quizmint";
const SLOTS_PER_PAGE = 500;

export async function upgradeBank(tx: Db, bank: Bank): Promise<void> {
  const revised = await tx.$queryRaw<
    { slot: number }[]
  >`SELECT DISTINCT slot FROM revisions WHERE bank_id = ${bank.id} AND until_version IS NOT NULL`;
  for (let start = 0; start < revised.length; start += SLOTS_PER_PAGE)
    await storeCorrections(
      tx,
      bank,
      revised.slice(start, start + SLOTS_PER_PAGE).map(({ slot }) => slot),
    );
  await storeShares(tx, bank);
}

/** The regrades that leave a version with the key that it had, and that let its last "mark again" be taken back. */
function listRegrades(issued: Question, later: readonly Revision[]): { kind: RegradeKind; content: Question }[] {
  const toStored = (revisions: readonly Revision[]) =>
    JSON.parse(JSON.stringify(withCorrectedKey(issued, revisions))) as Question;
  const content = toStored(later);
  const ifTakenBack = toStored([...later, { content: later.at(-1)?.content ?? issued, remarks: false }]);
  const regrades: ReturnType<typeof listRegrades> = [];
  if (!isSameKey(ifTakenBack, issued)) regrades.push({ kind: "correction", content: ifTakenBack });
  if (!isSameKey(content, ifTakenBack)) regrades.push({ kind: "current-key", content });
  if (later.some(({ remarks }) => remarks === false) && keepsEarlierKey(issued, later))
    regrades.push({ kind: "kept", content });
  return regrades;
}

async function storeCorrections(tx: Db, { id: bankId }: Bank, slots: number[]): Promise<void> {
  const rows = await tx.revision.findMany({ where: { bankId, slot: { in: slots } }, orderBy: { fromVersion: "asc" } });
  const revisions = rows.map((row) => ({ ...row, content: row.content as Question }));
  const data = slots.flatMap((slot) =>
    revisions
      .filter((revision) => revision.slot === slot)
      .flatMap(({ content, fromVersion }, position, ofSlot) =>
        listRegrades(content, ofSlot.slice(position + 1)).map((regrade, earlier) => ({
          ...{ bankId, slot, version: fromVersion, number: earlier + 1, ...regrade },
          ...{
            reason: "This key was in use before Quizmint stored regrades.",
            createdAt: new Date(),
            createdBy: ACTOR,
          },
        })),
      ),
  );
  await tx.regrade.createMany({ data });
}

async function storeShares(tx: Db, bank: Bank): Promise<void> {
  const reason = "This was the score when Quizmint began to keep its history.";
  for await (const answered of readAnsweredPapers(tx, bank, {})) {
    for (const { paper, response } of answered)
      response.shares = paper.items.map(({ keyed, orders }, position) =>
        markAsBefore(keyed, orders, response.answers[position]!),
      );
    await writeResponses(
      tx,
      bank,
      answered.map(({ response }) => response),
    );
    const entries = answered.map(({ paper, response }) => ({
      ...buildResult(paper, response),
      position: paper.position,
      by: ACTOR,
      reason,
    }));
    await appendMarkHistory(tx, bank, entries);
  }
}

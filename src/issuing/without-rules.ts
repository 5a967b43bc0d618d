import { setImmediate } from "node:timers/promises";
import { hasRules } from "../assembly/exam-rules.js";
import { lockBank, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { resolveBlueprint } from "../exams/exams.js";
import { appendToLedger, PAPERS_PER_INSERT, viewNewEntry, type NewEntry, type Recipient } from "../ledger/append.js";
import type { Questionnaire } from "../ledger/entry.js";
import { startDraw, type PaperDraw } from "./draw.js";
import { countPapers, listRecipients } from "./order.js";
import { RulesAddedError, type IssueReply, type IssueRequest } from "./request.js";

/** Issues random unused sets for requests that have the same bank and blueprint. Returns one reply for each request. */
export async function issueWithoutRules(tx: Db, requests: IssueRequest[]): Promise<IssueReply[]> {
  const recipients: Recipient[] = [];
  for (const { order, actor } of requests) recipients.push(...listRecipients(order, actor, recipients.length));
  const request = requests.at(-1)!;

  // In a nearly full space, finding the first unused sets is the slow step, so it is done before the bank is locked.
  let draw = await startDraw(tx, request, recipients.length);
  const bank = await lockBank(tx, request.bank);
  if (bank.version !== request.bank.version) {
    const blueprint = await resolveBlueprint(tx, bank, request.order, request.among);
    if (hasRules(blueprint)) throw new RulesAddedError();
    draw = await startDraw(tx, { ...request, bank, blueprint }, recipients.length);
  }

  const issued = await appendAll(tx, bank, request, draw, recipients);
  return requests.map(({ order }) => ({ data: issued.splice(0, countPapers(order)) }));
}

/** Appends a paper for each recipient, in chunks. The next chunk is drawn while the database stores the current one. */
async function appendAll(
  tx: Db,
  bank: Bank,
  { order, onProgress }: IssueRequest,
  draw: PaperDraw,
  recipients: readonly Recipient[],
): Promise<Questionnaire[]> {
  const common = { exam: order.exam ?? null, issuedAt: new Date().toISOString(), registered: false };
  const issued: Questionnaire[] = [];
  const record = (entry: NewEntry) => (issued[entry.offset] = viewNewEntry(bank, common, entry, draw.idOf));

  for (let papers = draw.firstPapers; papers.length > 0;) {
    const start = issued.length;
    const entries = papers.map((paper, i) => ({
      paper,
      recipient: recipients[start + i]!,
      offset: start + i,
    }));
    const end = start + entries.length;
    const drawingNext = setImmediate().then(() => {
      entries.forEach(record);
      return draw.take(Math.min(PAPERS_PER_INSERT, recipients.length - end), bank);
    });
    const appending = appendToLedger(tx, bank, common, entries, { failOnConflict: draw.isConflictUnlikely });
    let refused: NewEntry[];
    [refused, papers] = await Promise.all([appending, drawingNext]);

    // The refused sets were already issued, so new sets are drawn for the same offsets.
    while (refused.length > 0) {
      const newPapers = await draw.take(refused.length, bank);
      const replacements = refused.map((entry, i) => ({ ...entry, paper: newPapers[i]! }));
      replacements.forEach(record);
      refused = await appendToLedger(tx, bank, common, replacements);
    }
    onProgress?.(end, recipients.length);
  }
  return issued;
}

// Verifies a ledger by recomputing it from the stored rows, without trusting any database index.
import { isDeepStrictEqual } from "node:util";
import { readArrangement } from "../assembly/arrangement.js";
import { parseCode } from "../assembly/code.js";
import { indexOfSet } from "../assembly/set-index.js";
import type { Bank } from "../banks/banks.js";
import { loadQuestionHistory } from "../banks/question-history.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { messageOf } from "../errors.js";
import { formatNumber } from "../wording.js";
import { computePostings, countWrittenBlocks } from "./postings.js";

const ROWS_PER_READ = 2000;
const MAX_FAULTS = 100;

interface LedgerRow {
  position: number;
  code: string;
  index: string;
  arrangement: string;
  slots: number[];
  version: number;
}

function findRowFault(
  bank: Bank,
  codePrefixes: readonly number[],
  { code, index, arrangement, slots, version }: LedgerRow,
  getIssuedQuestion: Awaited<ReturnType<typeof loadQuestionHistory>>,
): string | undefined {
  if (slots.some((slot) => slot >= bank.slotCount) || version > bank.version)
    return "it has questions that are not in the bank";
  try {
    const parsed = parseCode(code);
    if (parsed.code !== code || !codePrefixes.includes(parsed.bankId)) return "its code does not belong to this bank";
    if (String(indexOfSet(slots)) !== index) return "its index does not match its questions";
    const order = readArrangement(slots, (slot) => getIssuedQuestion(slot, version).lists, BigInt(arrangement)).map(
      ({ slot }) => slot,
    );
    return order.join() === slots.join() ? undefined : "its arrangement does not give the order of its questions";
  } catch (error) {
    return `it cannot be rebuilt (${messageOf(error)})`;
  }
}

async function* checkRows(
  db: Db,
  bank: Bank,
  onProgress?: (done: number, total: number) => void,
): AsyncGenerator<string> {
  const total = Number(bank.issuedCount);
  const earlierPrefixes = await db.codePrefix.findMany({ where: { bankId: bank.id } });
  const codePrefixes = [bank.id, ...earlierPrefixes.map(({ prefix }) => prefix)];
  const wholeBankHistory =
    total > ROWS_PER_READ
      ? await loadQuestionHistory(db, bank, [...new Array<number>(bank.slotCount).keys()])
      : undefined;
  for (let after = 0; after < total; after += ROWS_PER_READ) {
    const end = Math.min(after + ROWS_PER_READ, total);
    const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
      SELECT json_agg(paper)::text AS json FROM (
        SELECT position, code, index::text, arrangement::text, slots, bank_version AS version
        FROM questionnaires WHERE bank_id = ${bank.id} AND position > ${after} AND position <= ${end}) paper`;
    const rows = JSON.parse(json ?? "[]") as LedgerRow[];
    if (rows.length !== end - after)
      yield (
        `Positions ${formatNumber(after + 1)} to ${formatNumber(end)} have ${formatNumber(rows.length)} ` +
        `questionnaires, but should have ${formatNumber(end - after)}.`
      );
    const getIssuedQuestion =
      wholeBankHistory ??
      (await loadQuestionHistory(
        db,
        bank,
        rows.flatMap(({ slots }) => slots),
      ));
    for (const row of rows) {
      const fault = findRowFault(bank, codePrefixes, row, getIssuedQuestion);
      if (fault !== undefined) yield `${row.code}, at position ${formatNumber(row.position)}: ${fault}.`;
    }
    onProgress?.(end, total);
  }
}

async function* checkLedgerInvariants(db: Db, bank: Bank): AsyncGenerator<string> {
  const [{ isGuarded, isCounted }] = await db.$queryRaw<[{ isGuarded: boolean; isCounted: boolean }]>`
    SELECT EXISTS (SELECT FROM pg_index WHERE indrelid = 'questionnaires'::regclass AND indisunique AND indisvalid
                   AND pg_get_indexdef(indexrelid) LIKE '%(bank_id, index)') AS "isGuarded",
      NOT EXISTS (SELECT FROM questionnaires WHERE bank_id = ${bank.id} AND position > (SELECT issued_count FROM banks WHERE id = ${bank.id})) AS "isCounted"`;
  if (!isGuarded) yield "The unique index on (bank_id, index) is missing, so a set can be issued twice.";
  if (!isCounted) yield "The ledger has more questionnaires than its bank has counted.";

  const duplicates = await inTransaction(db, async (tx) => {
    await tx.$executeRaw`SELECT set_config(name, 'off', true) FROM unnest(ARRAY['enable_indexscan', 'enable_indexonlyscan', 'enable_bitmapscan']) AS name`;
    return tx.$queryRaw<{ first: string; last: string }[]>`
      SELECT min(code) AS first, max(code) AS last FROM questionnaires WHERE bank_id = ${bank.id} GROUP BY index HAVING count(*) > 1 LIMIT ${MAX_FAULTS}`;
  });
  for (const { first, last } of duplicates) yield `${first} and ${last} have the same set.`;

  for (let block = await countWrittenBlocks(db, bank.id); block-- > 0;) {
    const rows = await db.posting.findMany({ where: { bankId: bank.id, block } });
    if (
      !isDeepStrictEqual(
        new Map(rows.map(({ key, places }) => [key, Buffer.from(places)])),
        await computePostings(db, bank.id, block),
      )
    ) {
      yield (
        `Block ${block} of the table postings does not match the ledger. Delete all rows of that table, and ` +
        "Quizmint will rebuild it."
      );
    }
  }
}

/** Returns the faults in a bank's ledger, up to MAX_FAULTS of them. It is safe to run while the bank is issuing. */
export async function verifyLedger(
  db: Db,
  bank: Bank,
  onProgress?: (done: number, total: number) => void,
): Promise<string[]> {
  const faults: string[] = [];
  for (const check of [checkRows(db, bank, onProgress), checkLedgerInvariants(db, bank)]) {
    for await (const fault of check) if (faults.push(fault) === MAX_FAULTS) return faults;
  }
  return faults;
}

// Recomputes a ledger from what it stores, and trusts none of its indexes.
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
const MOST_FAULTS = 100;

interface Row {
  position: number;
  code: string;
  index: string;
  arrangement: string;
  slots: number[];
  version: number;
}

function faultOf(
  bank: Bank,
  { code, index, arrangement, slots, version }: Row,
  asIssued: Awaited<ReturnType<typeof loadQuestionHistory>>,
): string | undefined {
  if (slots.some((slot) => slot >= bank.slotCount) || version > bank.version)
    return "it has questions that the bank does not";
  try {
    if (!isDeepStrictEqual(parseCode(code), { code, bankId: bank.id })) return "its code is not one of this bank";
    if (String(indexOfSet(slots)) !== index) return "its index is not that of its questions";
    const order = readArrangement(slots, (slot) => asIssued(slot, version).lists, BigInt(arrangement)).map(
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
  const all =
    total > ROWS_PER_READ
      ? await loadQuestionHistory(db, bank, [...new Array<number>(bank.slotCount).keys()])
      : undefined;
  for (let after = 0; after < total; after += ROWS_PER_READ) {
    const end = Math.min(after + ROWS_PER_READ, total);
    const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
      SELECT json_agg(paper)::text AS json FROM (
        SELECT position, code, index::text, arrangement::text, slots, bank_version AS version
        FROM questionnaires WHERE bank_id = ${bank.id} AND position > ${after} AND position <= ${end}) paper`;
    const rows = JSON.parse(json ?? "[]") as Row[];
    if (rows.length !== end - after)
      yield `Positions ${formatNumber(after + 1)} to ${formatNumber(end)} have ${formatNumber(rows.length)} questionnaires.`;
    const asIssued =
      all ??
      (await loadQuestionHistory(
        db,
        bank,
        rows.flatMap(({ slots }) => slots),
      ));
    for (const row of rows) {
      const fault = faultOf(bank, row, asIssued);
      if (fault !== undefined) yield `${row.code}, at position ${formatNumber(row.position)}: ${fault}.`;
    }
    onProgress?.(end, total);
  }
}

async function* checkWhole(db: Db, bank: Bank): AsyncGenerator<string> {
  const [{ isGuarded, isCounted }] = await db.$queryRaw<[{ isGuarded: boolean; isCounted: boolean }]>`
    SELECT EXISTS (SELECT FROM pg_index WHERE indrelid = 'questionnaires'::regclass AND indisunique AND indisvalid
                   AND pg_get_indexdef(indexrelid) LIKE '%(bank_id, index)') AS "isGuarded",
      NOT EXISTS (SELECT FROM questionnaires WHERE bank_id = ${bank.id} AND position > (SELECT issued_count FROM banks WHERE id = ${bank.id})) AS "isCounted"`;
  if (!isGuarded) yield "The unique index on (bank_id, index) is missing, so a set can be issued twice.";
  if (!isCounted) yield "The ledger has more questionnaires than its bank has counted.";

  const repeats = await inTransaction(db, async (tx) => {
    await tx.$executeRaw`SELECT set_config(name, 'off', true) FROM unnest(ARRAY['enable_indexscan', 'enable_indexonlyscan', 'enable_bitmapscan']) AS name`;
    return tx.$queryRaw<{ first: string; last: string }[]>`
      SELECT min(code) AS first, max(code) AS last FROM questionnaires WHERE bank_id = ${bank.id} GROUP BY index HAVING count(*) > 1 LIMIT ${MOST_FAULTS}`;
  });
  for (const { first, last } of repeats) yield `${first} and ${last} have the same set.`;

  for (let block = await countWrittenBlocks(db, bank.id); block-- > 0;) {
    const rows = await db.posting.findMany({ where: { bankId: bank.id, block } });
    if (
      !isDeepStrictEqual(
        new Map(rows.map(({ key, places }) => [key, Buffer.from(places)])),
        await computePostings(db, bank.id, block),
      )
    ) {
      yield `Block ${block} of the table postings is not what the ledger gives. Empty that table, and it is rebuilt.`;
    }
  }
}

/** What is wrong with a bank's ledger, as far as the first hundred faults. It may run while the bank issues. */
export async function verifyLedger(
  db: Db,
  bank: Bank,
  onProgress?: (done: number, total: number) => void,
): Promise<string[]> {
  const faults: string[] = [];
  for (const check of [checkRows(db, bank, onProgress), checkWhole(db, bank)]) {
    for await (const fault of check) if (faults.push(fault) === MOST_FAULTS) return faults;
  }
  return faults;
}

import { drawArrangement, type Arranging } from "../assembly/arrangement.js";
import { drawCode } from "../assembly/code.js";
import type { DrawnSet } from "../assembly/draw.js";
import type { Bank } from "../banks/banks.js";
import { loadChoiceLists, type Snapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { eachWithPauses } from "../pause.js";
import type { Random } from "../sequences/index.js";
import type { Entry } from "./entry.js";

export const PAPERS_PER_STEP = 1000;

/** A set made ready for the ledger. */
export type Paper = Pick<Entry, "code" | "index" | "arrangement" | "slots">;

/** What all the papers of one request share. */
export type Stamp = Pick<Entry, "exam" | "issuedAt" | "issuedBy" | "registered">;

export interface Claim {
  paper: Paper;
  candidate: string | null;
  /** Its place in the request, from 0. */
  place: number;
}

export async function preparePapers(
  db: Db,
  snapshot: Snapshot,
  sets: readonly DrawnSet[],
  arranging: Arranging,
  random: Random,
): Promise<Paper[]> {
  const listsOf = await loadChoiceLists(db, snapshot, sets);
  const papers: Paper[] = [];
  await eachWithPauses(sets, ({ index, slots }) => {
    const { arrangement, presented } = drawArrangement(slots, listsOf, arranging, random);
    papers.push({
      code: drawCode(snapshot.bank.id, random),
      index: String(index),
      arrangement: String(arrangement),
      slots: presented,
    });
  });
  return papers;
}

/**
 * Adds papers to the ledger of a locked bank, and returns the claims that its unique index turned down because their
 * set is already there. The caller must fill those places or roll back, so that positions have no gaps.
 */
export async function appendToLedger(tx: Db, bank: Bank, stamp: Stamp, claims: readonly Claim[]): Promise<Claim[]> {
  const rows = JSON.stringify(claims.map(({ paper, candidate, place }) => ({ ...paper, candidate, place })));
  const [{ places }] = await tx.$queryRaw<[{ places: string | null }]>`
    WITH added AS (
      INSERT INTO questionnaires
        (bank_id, bank_version, position, batch, index, arrangement, slots, code, candidate, exam, issued_at, issued_by, registered)
      SELECT ${bank.id}, ${bank.version}, ${bank.issuedCount}::bigint + place + 1, ${bank.issuedCount}::bigint + 1,
             index, arrangement, slots, code, candidate,
             ${stamp.exam}, ${stamp.issuedAt}, ${stamp.issuedBy}, ${stamp.registered}
      FROM json_to_recordset(${rows}::json)
        AS claim(place int, index numeric, arrangement numeric, slots int[], code text, candidate text)
      ON CONFLICT (bank_id, index) DO NOTHING
      RETURNING position
    ), counted AS (
      UPDATE banks SET issued_count = issued_count + (SELECT count(*) FROM added) WHERE id = ${bank.id}
    )
    SELECT json_agg(position - ${bank.issuedCount}::bigint - 1)::text AS places FROM added`;
  const accepted = new Set(JSON.parse(places ?? "[]") as number[]);
  return claims.filter(({ place }) => !accepted.has(place));
}

export function entryOf(bank: Bank, stamp: Stamp, { paper, candidate }: Claim): Entry {
  return { ...paper, ...stamp, candidate, bankVersion: bank.version, voidedAt: null, voidedBy: null, voidReason: null };
}

import { drawArrangement, type ArrangementOptions } from "../assembly/arrangement.js";
import { drawCode } from "../assembly/code.js";
import type { DrawnSet } from "../assembly/draw.js";
import type { Bank } from "../banks/banks.js";
import { loadChoiceLists, type Snapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { LIMITS } from "../limits.js";
import { eachWithPauses } from "../pause.js";
import type { Random } from "../sequences/index.js";
import { viewEntry, type LedgerEntry, type Questionnaire } from "./entry.js";

export const PAPERS_PER_STEP = 500;

/** A set made ready for the ledger. */
export interface PreparedPaper extends Pick<LedgerEntry, "code" | "index" | "arrangement" | "slots"> {
  /** Written out beforehand, so that the database does not wait for it. */
  slotsText: string;
}

/** Turning a number into text takes longer than looking that up. */
const SLOT_TEXTS: (string | undefined)[] = new Array<undefined>(LIMITS.questionsPerBank);

/** What all the papers that are appended together share. */
export type Stamp = Pick<LedgerEntry, "exam" | "issuedAt" | "registered">;

export interface Recipient extends Pick<LedgerEntry, "candidate" | "issuedBy"> {
  /** The place of the first paper of the same request. */
  batch: number;
}

export interface Claim {
  paper: PreparedPaper;
  recipient: Recipient;
  /** Among those that are appended together, from 0. */
  place: number;
}

export async function preparePapers(
  db: Db,
  snapshot: Snapshot,
  sets: readonly DrawnSet[],
  arranging: ArrangementOptions,
  random: Random,
): Promise<PreparedPaper[]> {
  const listsOf = await loadChoiceLists(db, snapshot, sets);
  const papers: PreparedPaper[] = [];
  await eachWithPauses(sets, ({ index, slots }) => {
    const { arrangement, presented } = drawArrangement(slots, listsOf, arranging, random);
    papers.push({
      code: drawCode(snapshot.bank.id, random),
      index: String(index),
      arrangement: String(arrangement),
      slots: presented,
      slotsText: presented.map((slot) => (SLOT_TEXTS[slot] ??= String(slot))).join(),
    });
  });
  return papers;
}

/**
 * Adds papers to the ledger of a locked bank, and returns the claims that its unique index turned down because their
 * set is already there. The caller must fill those places or roll back, so that positions have no gaps.
 * `expectsNoClash` saves a probe for each row: the index then fails the transaction instead, which is run again.
 */
export async function appendToLedger(
  tx: Db,
  bank: Bank,
  stamp: Stamp,
  claims: readonly Claim[],
  { expectsNoClash = false } = {},
): Promise<Claim[]> {
  const list = (cell: (claim: Claim) => string | number) => `{${claims.map(cell).join()}}`;
  const quoted = (text: string | null) => (text === null ? "NULL" : `"${text.replace(/["\\]/g, "\\$&")}"`);
  const [{ places }] = await tx.$queryRaw<[{ places: string | null }]>`
    WITH added AS (
      INSERT INTO questionnaires (bank_id, bank_version, position, batch, index, arrangement, slots, code, candidate, issued_by, exam, issued_at, registered)
      SELECT ${bank.id}, ${bank.version}, ${bank.issuedCount + 1n}::bigint + place, ${bank.issuedCount + 1n}::bigint + batch,
        index, arrangement, slots::int[], code, candidate, issued_by, ${stamp.exam}, ${stamp.issuedAt}, ${stamp.registered}
      FROM unnest(
        ${list(({ place }) => place)}::int[], ${list(({ recipient }) => recipient.batch)}::int[],
        ${list(({ paper }) => paper.index)}::numeric[], ${list(({ paper }) => paper.arrangement)}::numeric[],
        ${list(({ paper }) => `"{${paper.slotsText}}"`)}::text[], ${list(({ paper }) => paper.code)}::text[],
        ${list(({ recipient }) => quoted(recipient.candidate))}::text[], ${list(({ recipient }) => quoted(recipient.issuedBy))}::text[]
      ) AS claim(place, batch, index, arrangement, slots, code, candidate, issued_by)
      ${expectsNoClash ? Prisma.empty : Prisma.sql`ON CONFLICT (bank_id, index) DO NOTHING`}
      RETURNING position
    ), counted AS (
      UPDATE banks SET issued_count = issued_count + (SELECT count(*) FROM added) WHERE id = ${bank.id}
    )
    SELECT json_agg(position - ${bank.issuedCount + 1n}::bigint)::text AS places FROM added`;
  const accepted = new Set(JSON.parse(places ?? "[]") as number[]);
  return claims.filter(({ place }) => !accepted.has(place));
}

export function viewClaim(
  bank: Bank,
  { exam, issuedAt, registered }: Stamp,
  { paper, recipient }: Claim,
  idOf: (slot: number) => string,
): Questionnaire {
  const { code, index, arrangement, slots } = paper;
  const { candidate, issuedBy } = recipient;
  // Spelt out, since spreading these objects takes as long as drawing the paper.
  const entry = {
    code,
    index,
    arrangement,
    slots,
    exam,
    issuedAt,
    registered,
    candidate,
    issuedBy,
    bankVersion: bank.version,
    voidedAt: null,
    voidedBy: null,
    voidReason: null,
  };
  return viewEntry(bank, entry, idOf);
}

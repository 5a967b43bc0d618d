// Puts the papers of an exported ledger or of a key table back into a bank's ledger, as after an older backup was restored.
import { z } from "zod";
import { refuseIfArchived, type Bank } from "../../banks/banks.js";
import { loadRevisionHashes } from "../../banks/revision-hashes.js";
import type { Db } from "../../db/client.js";
import { queueGradesOfPapers } from "../../db/outbox.js";
import { inTransaction } from "../../db/transaction.js";
import { QuizmintError } from "../../errors.js";
import { problemAt, type Problem } from "../../formats/conversion/reading.js";
import { partsOf, phrase, setOption, type Message } from "../../messages.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import { flagSchema, labelSchema } from "../../validation.js";
import { formatNumber, plural, quote, quoteList } from "../../wording.js";
import { appendExisting, findCodesOfSets, lockBankAndExams } from "../append-existing.js";
import type { LedgerEntry } from "../entry.js";
import { readLedgerFile, type LedgerFileRow } from "./read-file.js";
import { rebuildPaper, type MismatchKind, type RebuiltPaper } from "./rebuild-paper.js";

const MAX_PROBLEMS = 1000;
const UNKNOWN_ORDER_REASON =
  "Imported from a file that does not give the order of its choices, so it cannot be marked.";

export const ledgerImportOptionsSchema = z.strictObject({
  filename: labelSchema.default("upload").describe("The name to use for the file in messages."),
  useBankKeys: flagSchema
    .default(false)
    .describe(
      "If true, a question whose key or points differ from those in the file is accepted, and the papers are marked " +
        "as the bank has it.",
    ),
});

export const ledgerImportReportSchema = z.object({
  registered: z.int().describe("How many papers were added to the ledger."),
  alreadyIssued: z.int().describe("How many of the file's sets were already in the ledger."),
  notes: z.array(z.string()).optional().describe("Warnings for the user, such as which papers cannot be marked."),
});

type LedgerImportReport = z.output<typeof ledgerImportReportSchema>;
type FilePaper = RebuiltPaper & { row: LedgerFileRow };

const MISMATCH_MESSAGES: Record<MismatchKind, (name: string) => Message> = {
  missing: (name) => `the bank has no question ${name}. Import that question first.`,
  wording: (name) =>
    `the question ${name} had another wording, or other choices or another order of them, when it was issued. Import or edit it as it was then.`,
  key: (name) =>
    phrase`the question ${name} has another key or other points in the bank than in the file. Correct the question if the file is right.${setOption("useBankKeys", { goal: "If the bank is right" })}`,
  "never-together": (name) =>
    `the question ${name} has been edited, and its earlier wording was never in the bank together with the paper's other questions. Edit it back, import this file, and edit it again.`,
  moved: (name) =>
    `the paper's index does not fit the question ${name}. Either the index was changed, or the bank got its questions in another order.`,
};

/** Imports every paper of the file, or none. Importing the same file again changes nothing. */
export async function importLedger(
  db: Db,
  bank: Bank,
  bytes: Uint8Array,
  { filename, useBankKeys }: z.output<typeof ledgerImportOptionsSchema>,
  actor: string,
): Promise<LedgerImportReport> {
  refuseIfArchived(bank);
  const { rows, problems } = await readLedgerFile(filename, bytes);
  refuseIfProblems(problems);
  // A paper is rebuilt at a version of the bank, which never changes, so this needs no lock.
  const papers = await rebuildPapers(db, bank, rows, useBankKeys);
  await refuseCodesOfOtherBanks(db, bank, rows);

  return inTransaction(db, async (tx) => {
    const locked = await lockBankAndExams(tx, bank);
    const codeOfSet = await findCodesOfSets(
      tx,
      locked,
      papers.map(({ index }) => index),
    );
    const [added, known]: [FilePaper[], FilePaper[]] = [[], []];
    for (const paper of papers) {
      (codeOfSet.has(paper.index) ? known : added).push(paper);
      if (!codeOfSet.has(paper.index)) codeOfSet.set(paper.index, paper.row.code);
    }
    await refuseUsedCodes(tx, locked, added);
    await appendExisting(
      tx,
      locked,
      added.map((paper) => toLedgerEntry(paper, actor)),
    );
    const prefixes = new Set(added.map(({ row }) => row.codePrefix).filter((prefix) => prefix !== bank.id));
    await tx.codePrefix.createMany({
      data: [...prefixes].map((prefix) => ({ bankId: bank.id, prefix })),
      skipDuplicates: true,
    });

    const isSamePaper = ({ index, row }: FilePaper) => codeOfSet.get(index) === row.code;
    const voided = await voidAsInFile(tx, locked, known.filter(isSamePaper), actor);
    const twins = known
      .filter((paper) => !isSamePaper(paper))
      .map(({ index, row }) => `${row.code} is ${codeOfSet.get(index)!}`);
    const notes = [
      ...(await noteUnmarkable(tx, locked, added, twins)),
      ...(voided > 0 ? [`Voided ${plural(voided, "paper")}, as the file says.`] : []),
    ];
    return { registered: added.length, alreadyIssued: known.length, ...(notes.length > 0 && { notes }) };
  });
}

/** Each question that does not match is reported once, at the first row that has it. */
async function rebuildPapers(
  db: Db,
  bank: Bank,
  rows: readonly LedgerFileRow[],
  useBankKeys: boolean,
): Promise<FilePaper[]> {
  const ids = new Set<string>();
  for (const { questionIds } of rows) for (const id of questionIds) ids.add(id);
  const context = { bank, useBankKeys, revisionsById: await loadRevisionHashes(db, bank, [...ids]) };
  const papers: FilePaper[] = [];
  const problems = new Map<string, Problem>();
  await forEachInTimeSlices(rows, (row) => {
    const paper = rebuildPaper(row, context);
    if (!Array.isArray(paper)) return void papers.push({ ...paper, row });
    for (const { kind, ids } of paper)
      for (const id of ids.filter((one) => !problems.has(one)))
        problems.set(
          id,
          problemAt(row.place, "invalid-question", MISMATCH_MESSAGES[kind](quote(id)), {
            id,
            ...(kind === "key" && { option: "useBankKeys" }),
          }),
        );
  });
  refuseIfProblems([...problems.values()]);
  return papers;
}

function refuseIfProblems(problems: Problem[]): void {
  if (problems.length === 0) return;
  const ids = problems.flatMap(({ id }) => id ?? []);
  const rest =
    ids.length > 1
      ? ` These questions do not match: ${quoteList(ids, 20)}.`
      : problems.length > 1
        ? ` This is the first of ${plural(problems.length, "error")}.`
        : "";
  throw new QuizmintError("invalid-file", phrase`${partsOf(problems[0]!)}${rest} Nothing was stored.`, {
    problems: problems.slice(0, MAX_PROBLEMS),
    ...(ids.length > 0 && { questionIds: ids }),
  });
}

/** A code names one paper in the whole database. The other bank is not named, because the caller may not see it. */
async function refuseCodesOfOtherBanks(db: Db, bank: Bank, rows: readonly LedgerFileRow[]): Promise<void> {
  const prefixes = [...new Set(rows.map(({ codePrefix }) => codePrefix))];
  const holders = await db.codePrefix.findMany({ where: { prefix: { in: prefixes } } });
  for (const bankId of new Set([...prefixes, ...holders.map((holder) => holder.bankId)])) {
    const used =
      bankId === bank.id
        ? new Set()
        : await findUsedCodes(
            db,
            bankId,
            rows.map(({ code }) => code),
          );
    const message = (code: string) =>
      `the paper ${code} is in the ledger of another bank. To keep this bank from issuing the sets of that bank, take over its ledger.`;
    refuseIfProblems(
      rows
        .filter(({ code }) => used.has(code))
        .map(({ place, code }) => problemAt(place, "repeated-id", message(code))),
    );
  }
}

async function refuseUsedCodes(tx: Db, bank: Bank, added: readonly FilePaper[]): Promise<void> {
  const used = await findUsedCodes(
    tx,
    bank.id,
    added.map(({ row }) => row.code),
  );
  const problems: Problem[] = [];
  for (const { row } of added) {
    if (used.has(row.code))
      problems.push(
        problemAt(row.place, "repeated-id", `the code ${row.code} already belongs to a paper with other questions.`),
      );
    used.add(row.code);
  }
  refuseIfProblems(problems);
}

async function findUsedCodes(db: Db, bankId: number, codes: readonly string[]): Promise<Set<string>> {
  const rows = await db.$queryRaw<{ code: string }[]>`
    SELECT code FROM json_array_elements_text(${JSON.stringify(codes)}::json) AS wanted,
      LATERAL (SELECT code FROM questionnaires WHERE bank_id = ${bankId} AND code = wanted LIMIT 1) found`;
  return new Set(rows.map(({ code }) => code));
}

function toLedgerEntry({ row, isExact, ...paper }: FilePaper, actor: string): LedgerEntry {
  const voiding = row.voidedAt
    ? { voidedAt: row.voidedAt, voidedBy: row.voidedBy ?? actor, voidReason: row.voidReason ?? null }
    : isExact
      ? { voidedAt: null, voidedBy: null, voidReason: null }
      : { voidedAt: new Date().toISOString(), voidedBy: actor, voidReason: UNKNOWN_ORDER_REASON };
  const { code, issuedAt, registered, exam = null, candidate = null, issuedBy = actor } = row;
  const { candidateId = null, candidateEmail = null } = row;
  return { ...paper, ...voiding, code, issuedAt, issuedBy, registered, exam, candidate, candidateId, candidateEmail };
}

/** Voids the papers that were voided after the backup was made. Returns their number. */
async function voidAsInFile(tx: Db, bank: Bank, papers: readonly FilePaper[], actor: string): Promise<number> {
  const voided = papers.map(({ row }) => row).filter(({ voidedAt }) => voidedAt !== undefined);
  const fields = voided.map(({ code, voidedAt, voidedBy = actor, voidReason }) => ({
    code,
    voidedAt,
    voidedBy,
    voidReason,
  }));
  const rows = await tx.$queryRaw<{ position: bigint }[]>`
    UPDATE questionnaires q SET voided_at = "voidedAt", voided_by = "voidedBy", void_reason = "voidReason"
    FROM json_to_recordset(${JSON.stringify(fields)}::json) AS given(code text, "voidedAt" timestamp, "voidedBy" text, "voidReason" text)
    WHERE q.bank_id = ${bank.id} AND q.code = given.code AND q.voided_at IS NULL RETURNING position`;
  await queueGradesOfPapers(
    tx,
    bank.id,
    rows.map(({ position }) => position),
  );
  return rows.length;
}

async function noteUnmarkable(
  tx: Db,
  bank: Bank,
  added: readonly FilePaper[],
  twins: readonly string[],
): Promise<string[]> {
  const exams = await tx.exam.findMany({ where: { bankId: bank.id }, select: { slug: true } });
  const lostExams = [...new Set(added.flatMap(({ row }) => row.exam ?? []))].filter(
    (slug) => !exams.some((exam) => exam.slug === slug),
  );
  const inexact = added.filter(({ isExact }) => !isExact).length;
  const notes = [
    twins.length > 0 &&
      `The ledger has the sets of ${plural(twins.length, "paper")} under other codes, so the codes in the file cannot be marked: ${twins.slice(0, 20).join(", ")}${twins.length > 20 ? ", and more" : ""}.`,
    inexact > 0 &&
      `The file does not give the order of the choices, so ${plural(inexact, "paper")} cannot be marked. The sets are stored as void papers, and are never issued again.`,
    lostExams.length > 0 &&
      `The bank has no exam ${quoteList(lostExams)}. Create it again before you mark its papers, or they are marked without its scoring rule.`,
  ];
  return notes.filter((note) => note !== false);
}

export function describeLedgerImport({ registered, alreadyIssued }: LedgerImportReport): string {
  return `Added ${plural(registered, "paper")} to the ledger, which already had ${formatNumber(alreadyIssued)} of the file's sets.`;
}

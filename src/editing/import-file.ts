import { createBank, findBank, getBank, insertBank, lockBank, refuseIfArchived, type Bank } from "../banks/banks.js";
import { addImages, listImages } from "../banks/images.js";
import { hashDigests, loadBankState, storeDigests, type BankState } from "../banks/import/bank-state.js";
import type { CheckedFile } from "../banks/import/incoming.js";
import type { ImportOptions } from "../banks/import/options.js";
import type { ImportPlan } from "../banks/import/plan.js";
import { MAX_NEAR_DUPLICATES, type ImportReport } from "../banks/import/report.js";
import { findNearDuplicateQuestions } from "../banks/near-duplicates.js";
import { findOtherBanks } from "../banks/other-banks.js";
import { writePassages } from "../banks/passages.js";
import { requireRoomInBank, writeVersion } from "../banks/revisions.js";
import type { Db } from "../db/client.js";
import { inTransaction, withSavepoint } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { warningAt } from "../formats/conversion/reading.js";
import { LIMITS } from "../limits.js";
import { previewRegradeNotes, regradeAfterEdits, type Edit, type EditEffect } from "../marks/regrade-after-edit.js";
import { passageFingerprint, type BankPassage } from "../questions/passage.js";
import { withSmallHeap } from "../small-heap.js";
import { buildReport, refuseIfErrors, sortByLocation } from "./import-report.js";
import { createParser, planFile, type Parser } from "./plan-file.js";

/** After this many plans that an edit has outdated, the import plans under the lock, so that it is sure to end. */
const MAX_PLANS_WITHOUT_LOCK = 3;
const LARGE_FILE_BYTES = 500_000;
const LARGE_BANK = 10_000;

export interface ImportResult {
  report: ImportReport;
  /** The bank's ids for the questions that the file contains. */
  questionIds: string[];
  /** The images that came with the file and are new to the bank. */
  images: CheckedFile["images"];
}

type ProgressCallback = (done: number, total: number) => void;

export interface ImportContext {
  /** Who imports the file. The history of a score names them if the file corrects a key. */
  actor: string;
  /** The slugs of the banks that the report may name, or null for all banks. */
  banks?: readonly string[] | null;
  onProgress?: ProgressCallback;
}

/** Imports into the bank with this slug, and creates the bank if needed. A new bank that stays empty is deleted. */
export async function importIntoSlug(
  db: Db,
  slug: string,
  bytes: Uint8Array,
  options: ImportOptions,
  { mustBeNew = false, ...context }: ImportContext & { mustBeNew?: boolean },
): Promise<ImportResult & { bank: Bank }> {
  if (options.dryRun && !(await findBank(db, slug))) {
    // Creating the bank, even for a moment, would block others who create it. No stored bank has the id 0.
    const empty = { version: 0, slotCount: 0, issuedCount: 0n, createdAt: new Date(), archivedAt: null };
    const bank = { id: 0, slug, title: slug, ...empty };
    return { ...(await importFile(db, bank, bytes, options, context)), bank };
  }
  return inTransaction(db, async (tx) => {
    const existing = await findBank(tx, slug);
    const created = existing && !mustBeNew ? undefined : await (mustBeNew ? createBank : insertBank)(tx, { slug });
    const imported = await importFile(tx, created ?? (await getBank(tx, slug)), bytes, options, context);
    const bank = await getBank(tx, slug);
    if (created && bank.slotCount === 0) await tx.bank.delete({ where: { id: bank.id } });
    return { ...imported, bank };
  });
}

/**
 * Imports the whole file, or nothing if it has errors. Importing the same file again changes nothing, and an edited
 * question keeps its slot. The import is planned without a lock, and the bank is locked only to write. If the bank has
 * changed by then, the import is planned again.
 */
export async function importFile(
  db: Db,
  bank: Bank,
  bytes: Uint8Array,
  options: ImportOptions,
  context: ImportContext,
): Promise<ImportResult> {
  refuseIfArchived(bank);
  refuseIfTooLarge(options.filename, bytes.length);
  const parse = createParser(bytes);
  const prepare = (tx: Db, current: Bank) => prepareImport(tx, current, parse, options, context);

  /** Returns undefined if the bank changed while the import was planned. */
  async function tryWithoutLock(): Promise<ImportResult | undefined> {
    const prepared = await prepare(db, (await db.bank.findUnique({ where: { id: bank.id } })) ?? bank);
    if (options.dryRun) return withNotes(prepared, await previewRegradeNotes(db, prepared.bank, prepared.edits));
    // The savepoint gives the lock back, also when `db` is a caller's transaction that goes on.
    return inTransaction(db, (tx) =>
      withSavepoint(
        tx,
        async () => {
          const locked = await lockBank(tx, bank);
          const isCurrent =
            locked.version === prepared.bank.version && (await hashDigests(tx, locked)) === prepared.state.digestsHash;
          return isCurrent ? storeImport(tx, locked, prepared, context) : undefined;
        },
        Boolean,
      ),
    );
  }

  async function run(): Promise<ImportResult> {
    for (let attempt = 0; attempt < MAX_PLANS_WITHOUT_LOCK; attempt++) {
      const result = await tryWithoutLock();
      if (result) return result;
    }
    return inTransaction(db, async (tx) => {
      const locked = await lockBank(tx, bank);
      return storeImport(tx, locked, await prepare(tx, locked), context);
    });
  }
  return bytes.length > LARGE_FILE_BYTES || bank.slotCount > LARGE_BANK ? withSmallHeap(run) : run();
}

interface PreparedImport {
  /** The bank as it was when the plan was made. */
  bank: Bank;
  state: BankState;
  plan: ImportPlan;
  passages: BankPassage[];
  edits: Edit[];
  result: ImportResult;
}

/** Does everything that needs no lock. Throws if the file cannot be imported into this version of the bank. */
async function prepareImport(
  db: Db,
  bank: Bank,
  parse: Parser,
  options: ImportOptions,
  { banks = [] }: ImportContext,
): Promise<PreparedImport> {
  refuseIfArchived(bank);
  const knownImages = await listImages(db, bank);
  const state = await loadBankState(db, bank);
  const { file, plan, passages, suggestionPreviews } = await planFile(parse, options, state, knownImages);
  const fingerprints = file.incoming.map(({ fingerprint }) => fingerprint);
  const otherBanks = await findOtherBanks(db, bank, fingerprints, banks);
  const imageNames = new Set([...knownImages, ...file.images].map(({ name }) => name));
  const allPassages = new Map([...state.passages, ...passages.map((passage) => [passage.id, passage] as const)]);
  const report = buildReport(file, plan, allPassages, bank, imageNames, options, suggestionPreviews);
  if (!options.skipInvalid) refuseIfErrors(report);
  requireRoomInBank(bank.slotCount + report.added);
  const pairs = await findNearDuplicateQuestions(plan.questions, new Set(plan.changes.map(({ slot }) => slot)));
  const nearDuplicates = { nearDuplicateCount: pairs.length, nearDuplicates: pairs.slice(0, MAX_NEAR_DUPLICATES) };
  const reworded = new Set<string | undefined>(
    passages.flatMap((passage) =>
      passageFingerprint(passage) === passageFingerprint(state.passages.get(passage.id) ?? passage) ? [] : passage.id,
    ),
  );
  const ids = [...plan.kept.map(({ question }) => question.id), ...plan.duplicates.map((row) => row.duplicateOf)];
  return {
    bank,
    state,
    plan,
    passages: plan.kept.length + plan.duplicates.length > 0 ? passages : [],
    edits: plan.changes.flatMap(({ slot, content }) =>
      state.questions[slot]
        ? {
            slot,
            before: state.questions[slot].content,
            after: content,
            passageVersion: reworded.has(content.passage) ? bank.version + 1 : undefined,
          }
        : [],
    ),
    result: {
      report: { ...report, otherBanks, ...nearDuplicates },
      questionIds: [...new Set(ids)],
      images: file.images,
    },
  };
}

/** Stores the plan, and regrades the papers whose key the file corrects. The caller holds the bank's lock. */
async function storeImport(
  tx: Db,
  locked: Bank,
  prepared: PreparedImport,
  { actor, onProgress }: ImportContext,
): Promise<ImportResult> {
  const { state, plan, passages, edits, result } = prepared;
  const questions = plan.kept.map(({ question }) => question);
  const used = new Set(
    [...passages, ...questions.map(({ content }) => content)].flatMap(({ images }) => images.map(({ name }) => name)),
  );
  await writePassages(tx, locked, passages);
  await writeVersion(tx, locked, plan.changes, onProgress);
  await addImages(
    tx,
    locked,
    result.images.filter(({ name }) => used.has(name)),
  );
  await storeDigests(tx, locked, state, questions);
  return withNotes(prepared, (await regradeAfterEdits(tx, locked, edits, { actor })).notes);
}

/** Adds a warning for each edited question that earlier papers have. */
function withNotes({ plan, result }: PreparedImport, notes: EditEffect["notes"]): ImportResult {
  if (notes.length === 0) return result;
  const rowBySlot = new Map(plan.kept.map((row) => [row.question.slot, row]));
  const warnings = notes.map(({ slot, message }) => {
    const { place, question } = rowBySlot.get(slot)!;
    return warningAt(place, "assumed", message.charAt(0).toLowerCase() + message.slice(1), { id: question.id });
  });
  return {
    ...result,
    report: { ...result.report, problems: sortByLocation([...result.report.problems, ...warnings]) },
  };
}

export function refuseIfTooLarge(name: string, byteCount: number): void {
  if (byteCount <= LIMITS.uploadBytes) return;
  throw new QuizmintError(
    "too-large",
    `${name} is larger than the limit of ${LIMITS.uploadBytes / 2 ** 20} MB. Split it into several files.`,
  );
}

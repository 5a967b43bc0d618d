import { createBank, findBank, getBank, insertBank, lockBank, refuseIfArchived, type Bank } from "../banks/banks.js";
import { addImages, listImages } from "../banks/images.js";
import { loadBankState, storeDigests, type BankState } from "../banks/import/bank-state.js";
import type { CheckedFile } from "../banks/import/incoming.js";
import type { ImportOptions } from "../banks/import/options.js";
import { parseInWorker } from "../banks/import/parse-in-worker.js";
import { planImport, type ImportPlan } from "../banks/import/plan.js";
import { MAX_NEAR_DUPLICATES, PREVIEW_LENGTH, type ImportReport } from "../banks/import/report.js";
import { findNearDuplicateQuestions } from "../banks/near-duplicates.js";
import { findOtherBanks } from "../banks/other-banks.js";
import { requireRoomInBank, toBankQuestion, writeVersion } from "../banks/revisions.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { describeLocation, warningAt, type Problem } from "../formats/conversion/reading.js";
import { LIMITS } from "../limits.js";
import { regradeAfterEdits } from "../marks/regrade-after-edit.js";
import { partsOf, phrase, setOption } from "../messages.js";
import { reviewChoiceOrder } from "../questions/choice-order-review.js";
import { plural, quote } from "../wording.js";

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
 * question keeps its slot.
 */
export async function importFile(
  db: Db,
  bank: Bank,
  bytes: Uint8Array,
  options: ImportOptions,
  { actor, banks = [], onProgress }: ImportContext,
): Promise<ImportResult> {
  refuseIfArchived(bank);
  refuseIfTooLarge(options.filename, bytes.length);
  const knownImages = await listImages(db, bank);
  const parsedBeforeLock = await parseInWorker({ bytes, options, knownImages });
  const fingerprints = parsedBeforeLock.incoming.map(({ fingerprint }) => fingerprint);
  const otherBanks = await findOtherBanks(db, bank, fingerprints, banks);

  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const images = await listImages(tx, locked);
    // The parser chose names for the file's images that fit the bank's images. If the bank's images have changed since
    // then, the file must be parsed again.
    const isStale = JSON.stringify(images) !== JSON.stringify(knownImages);
    const file = isStale ? await parseInWorker({ bytes, options, knownImages: images }) : parsedBeforeLock;

    const state = await loadBankState(tx, locked);
    const plan = await planImport(state, file.incoming, options.onConflict);
    const report = buildReport(
      file,
      plan,
      locked,
      new Set([...images, ...file.images].map(({ name }) => name)),
      options,
    );
    if (!options.skipInvalid) refuseIfErrors(report);
    requireRoomInBank(locked.slotCount + report.added);
    // The search for near-duplicates runs while the database stores the questions.
    const [nearDuplicates] = await Promise.all([
      findNearDuplicateQuestions(plan.questions, new Set(plan.changes.map(({ slot }) => slot))),
      options.dryRun ||
        storePlan(tx, locked, plan, file.images, onProgress).then(() =>
          storeDigests(
            tx,
            locked,
            state,
            plan.kept.map(({ question }) => question),
          ),
        ),
    ]);
    const regradeWarnings = await regradeEditedQuestions(tx, locked, state, plan, { actor, dryRun: options.dryRun });
    const ids = [
      ...plan.kept.map(({ question }) => question.id),
      ...plan.duplicates.map((duplicate) => duplicate.duplicateOf),
    ];
    return {
      report: {
        ...report,
        problems: sortByLocation([...report.problems, ...regradeWarnings]),
        otherBanks,
        nearDuplicateCount: nearDuplicates.length,
        nearDuplicates: nearDuplicates.slice(0, MAX_NEAR_DUPLICATES),
      },
      questionIds: [...new Set(ids)],
      images: file.images,
    };
  });
}

/** Regrades the papers whose key the file corrects. Returns a warning for each question that earlier papers have. */
async function regradeEditedQuestions(
  tx: Db,
  bank: Bank,
  { questions }: BankState,
  { changes, kept }: ImportPlan,
  options: { actor: string; dryRun: boolean },
): Promise<Problem[]> {
  const edits = changes.flatMap(({ slot, content }) =>
    questions[slot] ? { slot, before: questions[slot].content, after: content } : [],
  );
  const { notes } = await regradeAfterEdits(tx, bank, edits, options);
  const rowBySlot = new Map(notes.length > 0 ? kept.map((row) => [row.question.slot, row]) : []);
  return notes.map(({ slot, message }) => {
    const { place, question } = rowBySlot.get(slot)!;
    return warningAt(place, "assumed", message.charAt(0).toLowerCase() + message.slice(1), { id: question.id });
  });
}

async function storePlan(
  tx: Db,
  bank: Bank,
  plan: ImportPlan,
  images: CheckedFile["images"],
  onProgress?: ProgressCallback,
): Promise<void> {
  const used = new Set(plan.kept.flatMap(({ question }) => question.content.images.map(({ name }) => name)));
  await writeVersion(tx, bank, plan.changes, onProgress);
  await addImages(
    tx,
    bank,
    images.filter(({ name }) => used.has(name)),
  );
}

export function refuseIfTooLarge(name: string, byteCount: number): void {
  if (byteCount <= LIMITS.uploadBytes) return;
  throw new QuizmintError(
    "too-large",
    `${name} is larger than the limit of ${LIMITS.uploadBytes / 2 ** 20} MB. Split it into several files.`,
  );
}

function buildReport(
  file: CheckedFile,
  plan: ImportPlan,
  bank: Bank,
  images: ReadonlySet<string>,
  { dryRun }: ImportOptions,
) {
  const { changes, kept, duplicates } = plan;
  const findings = sortByLocation([...file.problems, ...plan.problems, ...warnAboutMissingImages(plan, images)]);
  const added = changes.filter(({ slot }) => slot >= bank.slotCount).length;
  return {
    format: file.format,
    dryRun,
    found: file.found,
    added,
    updated: changes.length - added,
    unchanged: kept.length - changes.length,
    skipped: file.found - kept.length - duplicates.length,
    duplicates,
    problems: findings.filter(({ code }) => code !== "ignored"),
    ignored: findings.filter(({ code }) => code === "ignored"),
    keptInPlace: listKeptInPlace(file, plan),
    preview: dryRun ? kept.slice(0, PREVIEW_LENGTH).map(({ question }) => toBankQuestion(question)) : undefined,
  };
}

/** The questions are reviewed again as they will be stored, because the bank may override the shuffling rules. */
function listKeptInPlace({ orderedPlaces }: CheckedFile, { kept }: ImportPlan): ImportReport["keptInPlace"] {
  return kept.flatMap(({ place, question: { id, content } }) => {
    const reason = orderedPlaces.has(place) && reviewChoiceOrder(content).keptInPlace;
    return reason ? [{ ...place, id, message: `${describeLocation(place)}: ${reason}` }] : [];
  });
}

function warnAboutMissingImages({ kept }: ImportPlan, supplied: ReadonlySet<string>): Problem[] {
  return kept.flatMap(({ place, question: { id, content } }) =>
    content.images
      .filter(({ name }) => !supplied.has(name))
      .map(({ name }) =>
        warningAt(
          place,
          "missing-image",
          `The question ${quote(id)} needs the image ${quote(name)}, which has not been supplied. Upload the image ` +
            "to the bank.",
          {
            id,
          },
        ),
      ),
  );
}

function sortByLocation(problems: Problem[]): Problem[] {
  const position = ({ row, line, item }: Problem) => row ?? line ?? item ?? 0;
  const fileAndSheet = ({ file, sheet = "" }: Problem) => `${file}\0${sheet}`;
  return problems.sort((a, b) =>
    fileAndSheet(a) === fileAndSheet(b) ? position(a) - position(b) : fileAndSheet(a) < fileAndSheet(b) ? -1 : 1,
  );
}

function refuseIfErrors({ format, found, duplicates, problems, preview }: ReturnType<typeof buildReport>): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  const errorCountNote = errors.length > 1 ? ` This is the first of ${plural(errors.length, "error")}.` : "";
  const message = phrase`${partsOf(errors[0]!)}${errorCountNote} Nothing was stored.${setOption("skipInvalid", { goal: "To store the good questions" })}`;
  throw new QuizmintError("invalid-file", message, { format, found, duplicates, problems, preview });
}

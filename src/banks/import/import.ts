import type { Db } from "../../db/client.js";
import { inTransaction } from "../../db/transaction.js";
import { QuizmintError } from "../../errors.js";
import { warningAt, type Problem } from "../../formats/conversion/reading.js";
import { LIMITS } from "../../limits.js";
import { partsOf, phrase, setOption } from "../../messages.js";
import { plural, quote } from "../../wording.js";
import { createBank, findBank, getBank, insertBank, lockBank, refuseIfArchived, type Bank } from "../banks.js";
import { addImages, listImages } from "../images.js";
import { findNearDuplicatesOf } from "../near-duplicates.js";
import { requireRoomInBank, toBankQuestion, writeVersion } from "../revisions.js";
import type { CheckedFile } from "./incoming.js";
import type { ImportOptions } from "./options.js";
import { parseInWorker } from "./parse-in-worker.js";
import { planImport, type ImportPlan } from "./plan.js";
import { MAX_NEAR_DUPLICATES, PREVIEW_LENGTH, type ImportReport } from "./report.js";
import { loadState, storeDigests } from "./state.js";

export interface Imported {
  report: ImportReport;
  /** The questions of the bank that the file holds. */
  questionIds: string[];
  /** Those that came with the file and are new to the bank. */
  images: CheckedFile["images"];
}

type Progress = (done: number, total: number) => void;

/** Imports into the bank with this slug. A bank that is new is kept only if the import stores something. */
export async function importIntoSlug(
  db: Db,
  slug: string,
  bytes: Uint8Array,
  options: ImportOptions,
  onProgress?: Progress,
  { mustBeNew = false } = {},
): Promise<Imported & { bank: Bank }> {
  return inTransaction(db, async (tx) => {
    const existing = await findBank(tx, slug);
    const created = existing && !mustBeNew ? undefined : await (mustBeNew ? createBank : insertBank)(tx, { slug });
    const imported = await importFile(tx, created ?? (await getBank(tx, slug)), bytes, options, onProgress);
    const bank = await getBank(tx, slug);
    if (created && bank.slotCount === 0) await tx.bank.delete({ where: { id: bank.id } });
    return { ...imported, bank };
  });
}

/** Imports a file, all of it or nothing. Importing it again changes nothing; an edited question keeps its slot. */
export async function importFile(
  db: Db,
  bank: Bank,
  bytes: Uint8Array,
  options: ImportOptions,
  onProgress?: Progress,
): Promise<Imported> {
  refuseIfArchived(bank);
  refuseIfTooLarge(options.filename, bytes.length);
  const knownImages = await listImages(db, bank);
  const early = await parseInWorker({ bytes, options, knownImages });

  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const images = await listImages(tx, locked);
    // The file's images were named against the bank's, so if those have changed it is read again.
    const isStale = JSON.stringify(images) !== JSON.stringify(knownImages);
    const file = isStale ? await parseInWorker({ bytes, options, knownImages: images }) : early;

    const state = await loadState(tx, locked);
    const plan = await planImport(state, file.incoming, options.onConflict);
    const report = reportOf(file, plan, locked, new Set([...images, ...file.images].map(({ name }) => name)), options);
    if (!options.skipInvalid) refuseIfErrors(report);
    requireRoomInBank(locked.slotCount + report.added);
    // The search runs while the database is busy storing.
    const [near] = await Promise.all([
      findNearDuplicatesOf(plan.questions, new Set(plan.changes.map(({ slot }) => slot))),
      options.dryRun ||
        store(tx, locked, plan, file.images, onProgress).then(() =>
          storeDigests(
            tx,
            locked,
            state,
            plan.kept.map(({ question }) => question),
          ),
        ),
    ]);
    const ids = [...plan.kept.map(({ question }) => question.id), ...plan.duplicates.map((twin) => twin.duplicateOf)];
    return {
      report: { ...report, nearDuplicateCount: near.length, nearDuplicates: near.slice(0, MAX_NEAR_DUPLICATES) },
      questionIds: [...new Set(ids)],
      images: file.images,
    };
  });
}

async function store(
  tx: Db,
  bank: Bank,
  plan: ImportPlan,
  images: CheckedFile["images"],
  onProgress?: Progress,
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

function reportOf(
  file: CheckedFile,
  plan: ImportPlan,
  bank: Bank,
  images: ReadonlySet<string>,
  { dryRun }: ImportOptions,
) {
  const { changes, kept, duplicates } = plan;
  const findings = inFileOrder([...file.problems, ...plan.problems, ...missingImages(plan, images)]);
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
    preview: dryRun ? kept.slice(0, PREVIEW_LENGTH).map(({ question }) => toBankQuestion(question)) : undefined,
  };
}

function missingImages({ kept }: ImportPlan, supplied: ReadonlySet<string>): Problem[] {
  return kept.flatMap(({ place, question: { id, content } }) =>
    content.images
      .filter(({ name }) => !supplied.has(name))
      .map(({ name }) =>
        warningAt(place, "missing-image", `${quote(id)} needs the image ${quote(name)}, which has not been supplied.`, {
          id,
        }),
      ),
  );
}

function inFileOrder(problems: Problem[]): Problem[] {
  const position = ({ row, line, item }: Problem) => row ?? line ?? item ?? 0;
  const part = ({ file, sheet = "" }: Problem) => `${file}\0${sheet}`;
  return problems.sort((a, b) => (part(a) === part(b) ? position(a) - position(b) : part(a) < part(b) ? -1 : 1));
}

function refuseIfErrors({ format, found, duplicates, problems, preview }: ReturnType<typeof reportOf>): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  const rest = errors.length > 1 ? ` This is the first of ${plural(errors.length, "error")}.` : "";
  const message = phrase`${partsOf(errors[0]!)}${rest} Nothing was stored.${setOption("skipInvalid", { goal: "To store the good questions" })}`;
  throw new QuizmintError("invalid-file", message, { format, found, duplicates, problems, preview });
}

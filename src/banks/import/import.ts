import { z } from "zod";
import type { Db } from "../../db/client.js";
import { Prisma } from "../../db/generated/client.js";
import { inTransaction } from "../../db/transaction.js";
import { QuizmintError } from "../../errors.js";
import { readBank } from "../../formats/read-bank.js";
import { readOptionsSchema } from "../../formats/read-options.js";
import { UnreadableFile, warningAt, type Problem, type Reading } from "../../formats/reading.js";
import { LIMITS } from "../../limits.js";
import { eachWithPauses } from "../../pause.js";
import { flagSchema, labelSchema } from "../../validation.js";
import { formatNumber, plural, quote } from "../../wording.js";
import { findBank, getBank, insertBank, lockBank, refuseIfArchived, type Bank } from "../banks.js";
import { imageNames } from "../images.js";
import { readQuestions, refuseIfOverfull, writeVersion } from "../revisions.js";
import { checkDraft, withTopicFromId, type Incoming } from "./incoming.js";
import { planImport, type BankState, type Plan } from "./plan.js";
import type { ImportReport } from "./report.js";

export const importOptionsSchema = z.strictObject({
  filename: labelSchema.default("upload").describe("Names the file in messages. The format is told by the content."),
  dryRun: flagSchema.default(false).describe("Reports what would happen, and stores nothing."),
  skipInvalid: flagSchema.default(false).describe("Takes the good questions and lists the rest."),
  topicFromIdPrefix: z.coerce
    .number()
    .int()
    .min(1)
    .max(200)
    .optional()
    .describe("Takes each topic from this many characters at the start of the id."),
  ...readOptionsSchema.shape,
});

export type ImportOptions = z.output<typeof importOptionsSchema>;

export interface Imported {
  report: ImportReport;
  /** The questions of the bank that the file holds. */
  questionIds: string[];
}

type Progress = (done: number, total: number) => void;

/** Imports into the bank with this slug. A bank that is new is kept only if the import stores something. */
export async function importIntoSlug(
  db: Db,
  slug: string,
  bytes: Uint8Array,
  options: ImportOptions,
  onProgress?: Progress,
): Promise<Imported & { bank: Bank }> {
  return inTransaction(db, async (tx) => {
    const existing = await findBank(tx, slug);
    const created = existing ? undefined : await insertBank(tx, { slug });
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
  const { format, entries, notes } = read(bytes, options);
  const incoming: Incoming[] = [];
  const invalid: Problem[] = [];
  await eachWithPauses(entries, (entry) => {
    const draft =
      "fields" in entry && options.topicFromIdPrefix ? withTopicFromId(entry, options.topicFromIdPrefix) : entry;
    const checked = "fields" in draft ? checkDraft(draft) : draft;
    if ("severity" in checked) invalid.push(checked);
    else incoming.push(checked);
  });

  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const plan = await planImport(await loadState(tx, locked), incoming);
    const problems = inFileOrder([
      ...notes.filter(({ code }) => code !== "ignored"),
      ...invalid,
      ...plan.problems,
      ...missingImages(plan, await imageNames(tx, locked)),
    ]);
    if (!options.skipInvalid) refuseIfErrors(problems, { format, found: entries.length, duplicates: plan.duplicates });

    const added = plan.changes.filter(({ slot }) => slot >= locked.slotCount).length;
    refuseIfOverfull(locked.slotCount + added);
    if (!options.dryRun) await writeVersion(tx, locked, plan.changes, onProgress);
    const report = {
      format,
      dryRun: options.dryRun,
      found: entries.length,
      added,
      updated: plan.changes.length - added,
      unchanged: plan.kept.length - plan.changes.length,
      skipped: entries.length - plan.kept.length - plan.duplicates.length,
      duplicates: plan.duplicates,
      problems,
      ignored: notes.filter(({ code }) => code === "ignored"),
    };
    const ids = [...plan.kept.map(({ question }) => question.id), ...plan.duplicates.map((twin) => twin.duplicateOf)];
    return { report, questionIds: [...new Set(ids)] };
  });
}

export function refuseIfTooLarge(name: string, byteCount: number): void {
  if (byteCount <= LIMITS.uploadBytes) return;
  throw new QuizmintError(
    "too-large",
    `${name} is larger than the limit of ${LIMITS.uploadBytes / 2 ** 20} MB. Split it into several files.`,
  );
}

function read(bytes: Uint8Array, options: ImportOptions): Reading {
  refuseIfTooLarge(options.filename, bytes.length);
  try {
    const reading = readBank(options.filename, bytes, options);
    if (reading.entries.length <= LIMITS.questionsPerBank) return reading;
    const message = `${options.filename} has ${plural(reading.entries.length, "question")}, but a bank holds at most ${formatNumber(LIMITS.questionsPerBank)}.`;
    throw new QuizmintError("limit-exceeded", message);
  } catch (error) {
    throw error instanceof UnreadableFile
      ? new QuizmintError("invalid-file", error.message, { problems: [error.problem] })
      : error;
  }
}

async function loadState(tx: Db, bank: Bank): Promise<BankState> {
  const fingerprints = await tx.$queryRaw<{ fingerprint: string; slot: number }[]>`
    SELECT fingerprint, slot FROM fingerprints WHERE bank_id = ${bank.id}`;
  return {
    questions: await readQuestions(tx, bank, Prisma.sql`true`),
    slotByFingerprint: new Map(fingerprints.map(({ fingerprint, slot }) => [fingerprint, slot])),
  };
}

function missingImages({ kept }: Plan, supplied: ReadonlySet<string>): Problem[] {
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
  return problems.sort((a, b) => a.file.localeCompare(b.file) || position(a) - position(b));
}

function refuseIfErrors(problems: Problem[], details: Partial<ImportReport>): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  const rest = errors.length > 1 ? ` This is the first of ${plural(errors.length, "error")}.` : "";
  const message = `${errors[0]!.message}${rest} Nothing was stored; the option skipInvalid takes the good questions.`;
  throw new QuizmintError("invalid-file", message, { ...details, problems });
}

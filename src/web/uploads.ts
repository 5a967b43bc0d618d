// Stores an uploaded file from its preview until it is used.
import { parse as parsePath } from "node:path";
import { grantBank, type User } from "../access/users.js";
import { changeBank, slugOfFile, type Bank } from "../banks/banks.js";
import type { ImportOptions } from "../banks/import/options.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";
import { importFile, importIntoSlug } from "../editing/import-file.js";
import { QuizmintError } from "../errors.js";
import { shorten } from "../wording.js";
import type { UploadedFile } from "./form-fields.js";
import { fieldError, type BankPageRequest, type PageRequest, type Redirect } from "./page.js";
import { withQuery } from "./paths.js";
import { findUnusedSlug, readUserBanks } from "./user-banks.js";

const uploads = expiringStore<{ filename: string; userId: number; classListOfBank?: number }>(
  "upload",
  120 * MINUTE_MS,
);

export function requireFile({ form }: PageRequest): UploadedFile {
  const [file] = form.files;
  if (!file) throw fieldError("file", "Choose a file.");
  return { ...file, filename: shorten(file.filename.replace(/\p{Cc}/gu, " ").trim(), 200) || "upload" };
}

function requirePastedText({ form }: PageRequest): UploadedFile {
  const text = form.raw("text");
  if (text.trim() === "") throw fieldError("text", "Paste or type your questions.");
  return { filename: "Pasted questions", bytes: Buffer.from(text) };
}

function titleFromFilename(filename: string): string {
  const name = parsePath(filename).name.replace(/_+/g, " ").trim() || "Bank";
  return name[0]!.toUpperCase() + name.slice(1);
}

/** Returns the token by which `getUpload` finds the file. */
const storeUpload = ({ db, user }: PageRequest, { filename, bytes }: UploadedFile) =>
  uploads.add(db, { filename, userId: user.id }, bytes);

/** A class list is stored with its bank's id, by which `eraseCandidate` finds and deletes it. */
export const storeClassList = ({ db, user, bank }: BankPageRequest, { filename, bytes }: UploadedFile) =>
  uploads.add(db, { filename, userId: user.id, classListOfBank: bank.id }, bytes);

/** Stores the posted file or text, and redirects to its preview. */
export async function startImport(pageRequest: PageRequest, bank?: Bank): Promise<Redirect> {
  const isPasted = pageRequest.form.has("text");
  const { filename, bytes } = isPasted ? requirePastedText(pageRequest) : requireFile(pageRequest);
  const token = await storeUpload(pageRequest, { filename, bytes });
  // A file that is uploaded again should go into its existing bank. A new bank could issue the same sets a second time.
  const targetBank =
    bank ??
    (await readUserBanks(pageRequest.db, pageRequest.user)).findLast(
      ({ slug, title }) => !isPasted && (slug === slugOfFile(filename) || title === titleFromFilename(filename)),
    );
  return { to: withQuery(`/imports/${token}`, { bank: targetBank?.slug }) };
}

export async function getUpload(db: Db, user: User, token: string): Promise<UploadedFile> {
  const upload = await uploads.get(db, token);
  if (upload?.userId !== user.id)
    throw new QuizmintError(
      "not-found",
      "The uploaded file is no longer available; an upload is kept for at most two hours. Upload the file again.",
    );
  return { filename: upload.filename, bytes: upload.bytes! };
}

/** Imports into `bank`. Without a bank, creates one that is named after the file and belongs to the user. */
export async function importForUser(
  db: Db,
  { user, caller, onProgress }: PageRequest,
  bank: Bank | undefined,
  bytes: Uint8Array,
  options: ImportOptions,
) {
  const context = { actor: caller.actor, banks: caller.banks, onProgress };
  if (bank) return { bank, ...(await importFile(db, bank, bytes, options, context)) };
  const slug = await findUnusedSlug(db, slugOfFile(options.filename));
  const imported = await importIntoSlug(db, slug, bytes, options, { ...context, mustBeNew: true });
  if (imported.bank.slotCount === 0) return imported;
  await changeBank(db, imported.bank, { title: titleFromFilename(options.filename) });
  await grantBank(db, user, slug);
  return imported;
}

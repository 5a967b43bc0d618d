// A file waits here between its preview and its import.
import { parse as parsePath } from "node:path";
import { grantBank, type User } from "../access/users.js";
import { changeBank, slugOfFile, type Bank } from "../banks/banks.js";
import { importFile, importIntoSlug } from "../banks/import/import.js";
import type { ImportOptions } from "../banks/import/options.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";
import { QuizmintError } from "../errors.js";
import { shorten } from "../wording.js";
import type { UploadedFile } from "./fields.js";
import { freeSlug, readOwnBanks } from "./own-banks.js";
import { fieldError, type PageRequest, type Redirect } from "./page.js";
import { withQuery } from "./paths.js";

const uploads = expiringStore<{ filename: string; userId: number }>("upload", 120 * MINUTE_MS);

export function requireFile({ form }: PageRequest): UploadedFile {
  const [file] = form.files;
  if (!file) throw fieldError("file", "Choose a file.");
  return { ...file, filename: shorten(file.filename.replace(/\p{Cc}/gu, " ").trim(), 200) || "upload" };
}

function titleOf(filename: string): string {
  const name = parsePath(filename).name.replace(/_+/g, " ").trim() || "Bank";
  return name[0]!.toUpperCase() + name.slice(1);
}

/** Keeps the posted file, and goes to its preview. */
export async function startImport(visit: PageRequest, bank?: Bank): Promise<Redirect> {
  const { filename, bytes } = requireFile(visit);
  const token = await uploads.add(visit.db, { filename, userId: visit.user.id }, bytes);
  // A file that comes again belongs in its bank. In a new one, its sets could be issued a second time.
  const own =
    bank ??
    (await readOwnBanks(visit.db, visit.user)).findLast(
      ({ slug, title }) => slug === slugOfFile(filename) || title === titleOf(filename),
    );
  return { to: withQuery(`/imports/${token}`, { bank: own?.slug }) };
}

export async function getUpload(db: Db, user: User, token: string): Promise<UploadedFile> {
  const upload = await uploads.get(db, token);
  if (upload?.userId !== user.id)
    throw new QuizmintError("not-found", "This file was kept for two hours. Choose it again.");
  return { filename: upload.filename, bytes: upload.bytes! };
}

/** Imports into a bank, or else into a new one that is named after the file and belongs to the user. */
export async function importFor(
  db: Db,
  { user, onProgress }: PageRequest,
  bank: Bank | undefined,
  bytes: Uint8Array,
  options: ImportOptions,
) {
  if (bank) return { bank, ...(await importFile(db, bank, bytes, options, onProgress)) };
  const slug = await freeSlug(db, slugOfFile(options.filename));
  const imported = await importIntoSlug(db, slug, bytes, options, onProgress, { mustBeNew: true });
  if (imported.bank.slotCount === 0) return imported;
  await changeBank(db, imported.bank, { title: titleOf(options.filename) });
  await grantBank(db, user, slug);
  return imported;
}

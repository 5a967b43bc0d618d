// A file waits here between its preview and its import.
import { parse as parsePath } from "node:path";
import { MINUTE_MS, scratchOf } from "../access/scratch.js";
import { grantBank, type User } from "../access/users.js";
import { changeBank, findBank, slugOfFile, type Bank } from "../banks/banks.js";
import { importFile, importIntoSlug } from "../banks/import/import.js";
import type { ImportOptions } from "../banks/import/options.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { shorten } from "../wording.js";
import type { Upload } from "./fields.js";
import { refusalAt, type Redirect, type Visit } from "./page.js";
import { withQuery } from "./paths.js";

const uploads = scratchOf<{ filename: string; userId: number }>("upload", 120 * MINUTE_MS);

export function requireFile({ form }: Visit): Upload {
  const file = form.file("file");
  if (!file) throw refusalAt("file", "Choose a file.");
  return { ...file, filename: shorten(file.filename.replace(/\p{Cc}/gu, " ").trim(), 200) || "upload" };
}

/** Keeps the posted file, and goes to its preview. */
export async function startImport(visit: Visit, bank?: Bank): Promise<Redirect> {
  const { filename, bytes } = requireFile(visit);
  const token = await uploads.add(visit.db, { filename, userId: visit.user.id }, bytes);
  return { to: withQuery(`/imports/${token}`, { bank: bank?.slug }) };
}

export async function getUpload(db: Db, user: User, token: string): Promise<Upload> {
  const upload = await uploads.get(db, token);
  if (upload?.userId !== user.id)
    throw new QuizmintError("not-found", "This file was kept for two hours. Choose it again.");
  return { filename: upload.filename, bytes: upload.bytes! };
}

/** Imports into a bank, or else into a new one that is named after the file and belongs to the user. */
export async function importFor(
  db: Db,
  { user, onProgress }: Visit,
  bank: Bank | undefined,
  bytes: Uint8Array,
  options: ImportOptions,
) {
  if (bank) return { bank, ...(await importFile(db, bank, bytes, options, onProgress)) };
  const base = slugOfFile(options.filename).slice(0, 58);
  let slug = base;
  for (let number = 2; await findBank(db, slug); number++) slug = `${base}-${number}`;

  const imported = await importIntoSlug(db, slug, bytes, options, onProgress, { mustBeNew: true });
  if (imported.bank.slotCount === 0) return imported;
  const name = parsePath(options.filename).name.replace(/_+/g, " ").trim() || slug;
  await changeBank(db, imported.bank, { title: name[0]!.toUpperCase() + name.slice(1) });
  await grantBank(db, user, slug);
  return imported;
}

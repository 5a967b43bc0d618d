import { createHash } from "node:crypto";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import type { ImageFile, KnownImage } from "../formats/images/image-store.js";
import { IMAGE_KINDS, imageType } from "../formats/images/image-type.js";
import type { Question } from "../questions/question.js";
import { labelSchema, parse } from "../validation.js";
import { quote } from "../wording.js";
import { lockBank, type Bank } from "./banks.js";
import { questionsAt } from "./revisions.js";

export const imageViewSchema = z
  .object({ name: z.string(), mediaType: z.string(), sha256: z.string() })
  .meta({ id: "Image" });

/** Supplies or replaces the image of a name. Questionnaires that were issued keep the image that they had. */
export async function putImage(
  db: Db,
  bank: Bank,
  rawName: string,
  bytes: Uint8Array,
): Promise<z.output<typeof imageViewSchema>> {
  const name = parse(labelSchema, rawName, "the image's name");
  const mediaType = imageType(bytes);
  if (!mediaType) throw new QuizmintError("invalid-file", `${quote(name)} is not a ${IMAGE_KINDS} image.`);
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  await inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const where = { bankId: bank.id, name };
    const latest = await tx.image.findFirst({ where, orderBy: { fromVersion: "desc" }, select: { sha256: true } });
    if (latest?.sha256 !== sha256) await addImages(tx, locked, [{ name, mediaType, sha256, bytes }]);
  });
  return { name, mediaType, sha256 };
}

/** The image as it was at a version of the bank or, if it was still missing then, as it was first supplied. */
export async function getImage(
  db: Db,
  bank: Bank,
  name: string,
  version = bank.version,
): Promise<{ mediaType: string; content: Uint8Array }> {
  const where = { bankId: bank.id, name: parse(labelSchema, name, "the image's name") };
  const image =
    (await db.image.findFirst({
      where: { ...where, fromVersion: { lte: version } },
      orderBy: { fromVersion: "desc" },
    })) ?? (await db.image.findFirst({ where, orderBy: { fromVersion: "asc" } }));
  if (!image)
    throw new QuizmintError(
      "not-found",
      `The image ${quote(name)} has not been supplied to the bank ${quote(bank.slug)}.`,
    );
  return { mediaType: image.mediaType, content: image.bytes };
}

/** The images as they now stand, by name. */
export async function listImages(db: Db, bank: Bank): Promise<KnownImage[]> {
  return db.$queryRaw`
    SELECT DISTINCT ON (name) name, sha256 FROM images WHERE bank_id = ${bank.id} ORDER BY name, from_version DESC`;
}

/** Stores images in the version that follows a locked bank's. */
export async function addImages(tx: Db, { id: bankId, version }: Bank, images: readonly ImageFile[]): Promise<void> {
  if (images.length === 0) return;
  for (const { bytes, ...image } of images) {
    await tx.image.createMany({ data: { bankId, fromVersion: version + 1, ...image, bytes: new Uint8Array(bytes) } });
  }
  await tx.bank.update({ where: { id: bankId }, data: { version: version + 1 } });
}

/**
 * The name under which a file on disk is wanted. A question may name "images/coil.png" where the file is given as
 * "course/images/coil.png" or, if no other question's image has that file name, as "coil.png".
 */
export async function loadImageNamer(db: Db, bank: Bank): Promise<(path: string) => string> {
  const wanted = await listWantedImages(db, bank);
  const slashed = (path: string) => `/${path.replaceAll("\\", "/").normalize()}`;
  return (path) => {
    const fileName = slashed(path).replace(/.*\//, "");
    const named = wanted.filter((name) => slashed(name).endsWith(`/${fileName}`));
    const fitting = named.filter((name) => slashed(path).endsWith(slashed(name))).sort((a, b) => b.length - a.length);
    return fitting[0] ?? (named.length === 1 ? named[0]! : fileName);
  };
}

/** By name, the bytes of the images that these questions use, as `getImage` would give them. */
export async function loadImages(
  db: Db,
  bank: Bank,
  questions: readonly Pick<Question, "images">[],
  version = bank.version,
): Promise<Map<string, Uint8Array>> {
  const names = [...new Set(questions.flatMap(({ images }) => images.map(({ name }) => name)))];
  const rows = await db.$queryRaw<{ name: string; bytes: Uint8Array }[]>`
    SELECT DISTINCT ON (name) name, bytes FROM images WHERE bank_id = ${bank.id} AND name = ANY(${names}::text[])
    ORDER BY name, from_version > ${version}, abs(from_version - ${version})`;
  return new Map(rows.map(({ name, bytes }) => [name, bytes]));
}

async function listWantedImages(db: Db, bank: Bank): Promise<string[]> {
  const rows = await db.$queryRaw<{ name: string }[]>`
    SELECT DISTINCT jsonb_array_elements(r.content -> 'images') ->> 'name' AS name FROM ${questionsAt(bank.id, bank.version)}`;
  return rows.map(({ name }) => name);
}

/** The names that questions give, and for which nothing has been supplied. */
export async function listMissingImages(db: Db, bank: Bank): Promise<string[]> {
  const supplied = new Set((await listImages(db, bank)).map(({ name }) => name));
  return (await listWantedImages(db, bank)).filter((name) => !supplied.has(name));
}

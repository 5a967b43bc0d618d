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
import { questionsAtVersionSql } from "./revisions.js";

export const imageViewSchema = z
  .object({ name: z.string(), mediaType: z.string(), sha256: z.string() })
  .meta({ id: "Image" });

/** Adds the image with this name, or replaces it. Questionnaires that were already issued keep the old image. */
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

/**
 * Returns the image as it was at a version of the bank. If the image had not been uploaded yet at that version, returns
 * the first image that was uploaded with this name.
 */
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
      `The image ${quote(name)} has not been supplied to the bank ${quote(bank.slug)}. Upload an image with ` +
        "this name.",
    );
  return { mediaType: image.mediaType, content: image.bytes };
}

/** Lists the name and hash of each current image, sorted by name. */
export async function listImages(db: Db, bank: Bank): Promise<KnownImage[]> {
  return db.$queryRaw`
    SELECT DISTINCT ON (name) name, sha256 FROM images WHERE bank_id = ${bank.id} ORDER BY name, from_version DESC`;
}

/** Stores images as part of the bank's next version. The caller must hold the bank's lock. */
export async function addImages(tx: Db, { id: bankId, version }: Bank, images: readonly ImageFile[]): Promise<void> {
  if (images.length === 0) return;
  for (const { bytes, ...image } of images) {
    await tx.image.createMany({ data: { bankId, fromVersion: version + 1, ...image, bytes: new Uint8Array(bytes) } });
  }
  await tx.bank.update({ where: { id: bankId }, data: { version: version + 1 } });
}

/**
 * Returns a function that maps the path of a file to the image name that the bank's questions use for it.
 *
 * For example, if a question uses "images/coil.png", the path "course/images/coil.png" maps to that name. So does the
 * path "coil.png", as long as no other image that a question uses has the same file name.
 */
export async function loadImageNamer(db: Db, bank: Bank): Promise<(path: string) => string> {
  const usedNames = await listUsedImageNames(db, bank);
  const normalisePath = (path: string) => `/${path.replaceAll("\\", "/").normalize()}`;
  return (path) => {
    const fileName = normalisePath(path).split("/").at(-1)!;
    const sameFileName = usedNames.filter((name) => normalisePath(name).endsWith(`/${fileName}`));
    const samePath = sameFileName
      .filter((name) => normalisePath(path).endsWith(normalisePath(name)))
      .sort((a, b) => b.length - a.length);
    return samePath[0] ?? (sameFileName.length === 1 ? sameFileName[0]! : fileName);
  };
}

/** Loads the bytes of every image that these questions use, keyed by name. It picks versions as `getImage` does. */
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

async function listUsedImageNames(db: Db, bank: Bank): Promise<string[]> {
  const rows = await db.$queryRaw<{ name: string }[]>`
    SELECT DISTINCT jsonb_array_elements(r.content -> 'images') ->> 'name' AS name FROM ${questionsAtVersionSql(bank.id, bank.version)}
    UNION SELECT jsonb_array_elements(content -> 'images') ->> 'name' FROM (
      SELECT DISTINCT ON (id) content FROM passages WHERE bank_id = ${bank.id} ORDER BY id, from_version DESC) latest`;
  return rows.map(({ name }) => name);
}

/** Lists the image names that questions use, but for which no image has been uploaded. */
export async function listMissingImages(db: Db, bank: Bank): Promise<string[]> {
  const supplied = new Set((await listImages(db, bank)).map(({ name }) => name));
  return (await listUsedImageNames(db, bank)).filter((name) => !supplied.has(name));
}

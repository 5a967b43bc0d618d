import { createHash } from "node:crypto";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { IMAGE_KINDS, imageType } from "../formats/image.js";
import { labelSchema, parse } from "../validation.js";
import { quote } from "../wording.js";
import { lockBank, type Bank } from "./banks.js";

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
    const { id: bankId, version } = await lockBank(tx, bank);
    const latest = await tx.image.findFirst({
      where: { bankId, name },
      orderBy: { fromVersion: "desc" },
      select: { sha256: true },
    });
    if (latest?.sha256 === sha256) return;
    await tx.image.createMany({
      data: { bankId, name, fromVersion: version + 1, mediaType, sha256, bytes: new Uint8Array(bytes) },
    });
    await tx.bank.update({ where: { id: bankId }, data: { version: version + 1 } });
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

export async function imageNames(db: Db, bank: Bank): Promise<Set<string>> {
  const rows = await db.$queryRaw<{ name: string }[]>`SELECT DISTINCT name FROM images WHERE bank_id = ${bank.id}`;
  return new Set(rows.map(({ name }) => name));
}

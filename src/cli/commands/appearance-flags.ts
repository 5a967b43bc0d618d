// The flags for how papers look. An exam stores them, and a command that prints can override them.
import { readFileSync, statSync } from "node:fs";
import type { Command } from "commander";
import { basename } from "node:path";
import type { Bank } from "../../banks/banks.js";
import { getImage, putImage } from "../../banks/images.js";
import type { Db } from "../../db/client.js";
import { QuizmintError } from "../../errors.js";
import { IMAGE_KINDS, imageType } from "../../formats/images/image-type.js";
import { findWords, LANGUAGES } from "../../questions/words/languages.js";
import { quote } from "../../wording.js";
import { parseWholeNumber } from "../input.js";
import { printNote } from "../terminal.js";

const TAGS = LANGUAGES.map(({ tag }) => tag).join(", ");

export function addAppearanceFlags(command: Command): Command {
  return command
    .option("--language <tag>", `the language of the words around the questions: ${TAGS} (model-made translations)`)
    .option("--school <name>", "the school's name, to print above the title")
    .option("--logo <image>", "the school's logo: an image file, or the name of an image of the bank")
    .option("--font-size <points>", "the size of the text, from 8 to 36 (default: 10)", Number)
    .option("--page-columns <number>", "the number of columns on a page, 1 or 2 (default: 1)", parseWholeNumber);
}

/** Renames --page-columns to the API's `columns`. The flag --columns is taken: it names the columns of an imported table. */
export function withPageColumns(flags: object): object {
  const { columns, pageColumns, ...others } = flags as { columns?: unknown; pageColumns?: number };
  return pageColumns === undefined ? others : { ...others, columns: pageColumns };
}

/** The content of the file that --logo names. It is undefined if there is no such file, as for an image of the bank. */
export function readLogoFile({ logo }: { logo?: string }): Uint8Array | undefined {
  if (logo === undefined || !statSync(logo, { throwIfNoEntry: false })?.isFile()) return undefined;
  const bytes = readFileSync(logo);
  if (!imageType(bytes))
    throw new QuizmintError("invalid-file", `The logo ${quote(logo)} is not a ${IMAGE_KINDS} image.`);
  return bytes;
}

/** Adds a logo's file to the bank's images, and returns the exam's field that names it. */
export async function storeLogo(db: Db, bank: Bank, { logo }: { logo?: string }): Promise<{ logo?: string }> {
  if (logo === undefined) return {};
  const bytes = readLogoFile({ logo });
  // The folder keeps the logo from replacing a question's figure that has the same file name.
  if (bytes) return { logo: (await putImage(db, bank, `logos/${basename(logo)}`, bytes)).name };
  await getImage(db, bank, logo);
  return { logo };
}

export function warnIfUntranslated(language: string | undefined): void {
  if (language !== undefined && !findWords(language))
    printNote(`warning: the words around the questions will be in English, because Quizmint has them only in ${TAGS}.`);
}

import { once } from "node:events";
import { createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { messageOf, QuizmintError, systemCode } from "../errors.js";
import type { WrittenFile } from "../formats/rows/write.js";
import { plural, quoteList } from "../wording.js";
import { show } from "./output.js";
import { printNote, write } from "./terminal.js";

const piecesOf = (content: WrittenFile["content"]) => (content instanceof Uint8Array ? [content] : content);

/** Writes a file whole or not at all. */
export async function writeWhole(
  path: string,
  content: WrittenFile["content"],
  options: { mode?: number } = {},
): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    const file = createWriteStream(draft, { ...options, flush: true });
    // Once the content is flowing, a failure would also reach its source, which could report it first.
    await once(file, "open");
    await pipeline(piecesOf(content), file);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    if (error instanceof QuizmintError || !systemCode(error)) throw error;
    throw new QuizmintError(
      "invalid-file",
      `Cannot write ${path}: ${systemCode(error) === "ENOENT" ? "there is no such folder" : messageOf(error)}.`,
    );
  }
}

/** Only a file that the user named is overwritten: the default name may be that of the file they imported. */
export async function saveFile(
  command: Command,
  { filename, content, leftOut = [] }: WrittenFile,
  out: string | undefined,
): Promise<void> {
  if (leftOut.length > 0)
    printNote(
      `warning: an LMS will not see ${plural(leftOut.length, "question")} that this format cannot hold: ${quoteList(leftOut, 20)}.`,
    );
  if (out === "-") {
    for await (const piece of piecesOf(content)) await write(piece);
    return;
  }
  if (out === undefined && existsSync(filename)) {
    throw new QuizmintError("already-exists", `${filename} is already here. Name the file to write with --out.`);
  }
  const file = out ?? filename;
  await writeWhole(file, content);
  await show(command, { file }, () => [`Wrote ${file}.`]);
}

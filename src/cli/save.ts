import { createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { messageOf, QuizmintError, systemCode } from "../errors.js";
import type { WrittenFile } from "../formats/write-bank.js";
import { show } from "./output.js";
import { write } from "./terminal.js";

/** Writes a file whole or not at all. */
export async function writeWhole(path: string, content: WrittenFile["content"]): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await pipeline(content, createWriteStream(draft));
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
  { filename, content }: WrittenFile,
  out: string | undefined,
): Promise<void> {
  if (out === "-") {
    for await (const piece of content) await write(piece);
    return;
  }
  if (out === undefined && existsSync(filename)) {
    throw new QuizmintError("already-exists", `${filename} is already here. Name the file to write with --out.`);
  }
  const file = out ?? filename;
  await writeWhole(file, content);
  await show(command, { file }, () => [`Wrote ${file}.`]);
}

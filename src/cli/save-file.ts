import { once } from "node:events";
import { createWriteStream, existsSync } from "node:fs";
import { rename, rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { isOutOfSpace, isUnavailable } from "../db/failures.js";
import { messageOf, QuizmintError, systemErrorCode } from "../errors.js";
import type { WrittenFile } from "../formats/rows/write.js";
import { describeMissingCharacters } from "../printing/missing-fonts.js";
import { plural, quoteList } from "../wording.js";
import { printResult } from "./output.js";
import { printNote, write } from "./terminal.js";

const toChunks = (content: WrittenFile["content"]) => (content instanceof Uint8Array ? [content] : content);

function describeWriteFailure(error: unknown): string {
  if (isOutOfSpace(error)) return "the disk is full. Free some space, or write to another disk";
  const code = systemErrorCode(error);
  if (code === "ENOENT") return "there is no such folder";
  // Windows does not replace a file while a program has it open.
  if ((code === "EPERM" || code === "EBUSY") && (error as { syscall?: string }).syscall === "rename")
    return "the file cannot be replaced. If it is open in another program, such as Excel, close it and try again";
  return messageOf(error);
}

/** Writes to a temporary file and then renames it, so that a failure never leaves a partial file. */
export async function writeFileAtomically(
  path: string,
  content: WrittenFile["content"],
  options: { mode?: number } = {},
): Promise<void> {
  const temporaryPath = `${path}.${process.pid}.part`;
  // Renaming would put a file in the place of a device or a pipe, such as /dev/stdout, so those are written directly.
  const target = await stat(path).catch(() => undefined);
  const isStream = target !== undefined && (target.isCharacterDevice() || target.isFIFO());
  try {
    const file = isStream ? createWriteStream(path) : createWriteStream(temporaryPath, { ...options, flush: true });
    // Open the file before piping. Otherwise a failure to open it would also reach the source of the content, which
    // could report the error first.
    await once(file, "open");
    await pipeline(toChunks(content), file);
    if (!isStream) await rename(temporaryPath, path);
  } catch (error) {
    await rm(temporaryPath, { force: true }).catch(() => undefined);
    // The content may come from the database, whose failures are not the file's.
    if (!(error instanceof Error && "syscall" in error) || isUnavailable(error)) throw error;
    throw new QuizmintError("invalid-file", `Cannot write ${path}: ${describeWriteFailure(error)}.`);
  }
}

/**
 * Writes a file to the path in --out, or under its default name. An existing file is overwritten only if the user named
 * it, because the default name may be the name of the file that they imported.
 */
export async function saveFile(
  command: Command,
  { filename, content, warnings = [], leftOut = [], scoredDifferently = [], missingCharacters = [] }: WrittenFile,
  out: string | undefined,
): Promise<void> {
  if (leftOut.length > 0)
    printNote(
      `warning: an LMS will not see ${plural(leftOut.length, "question")} that this format does not support: ${quoteList(leftOut, 20)}.`,
    );
  if (scoredDifferently.length > 0)
    printNote(
      `warning: an LMS will score ${plural(scoredDifferently.length, "question")} differently, because this format cannot hold the scoring: ${quoteList(scoredDifferently, 20)}.`,
    );
  if (missingCharacters.length > 0) printNote(`warning: ${describeMissingCharacters(missingCharacters)}`);
  for (const warning of warnings) printNote(`warning: ${warning}`);
  if (out === "-") {
    for await (const chunk of toChunks(content)) await write(chunk);
    return;
  }
  if (out === undefined && existsSync(filename)) {
    throw new QuizmintError("already-exists", `${filename} already exists. Use --out to name the file to write.`);
  }
  const file = out ?? filename;
  await writeFileAtomically(file, content);
  await printResult(command, { file }, () => [`Wrote ${file}.`]);
}

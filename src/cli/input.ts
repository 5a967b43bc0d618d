import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InvalidArgumentError } from "commander";
import { refuseIfTooLarge } from "../banks/import/import.js";
import { messageOf, QuizmintError, systemCode } from "../errors.js";

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "you may not read it",
};

/** The bytes of a file, or of standard input for "-". */
export async function readInput(path: string): Promise<Buffer> {
  if (path === "-") return buffer(process.stdin);
  try {
    refuseIfTooLarge(path, (await stat(path)).size);
    return await readFile(path);
  } catch (error) {
    if (error instanceof QuizmintError) throw error;
    throw new QuizmintError(
      "invalid-file",
      `Cannot read ${path}: ${REASONS[systemCode(error) ?? ""] ?? messageOf(error)}.`,
    );
  }
}

/** JSON that is given in place, or by the name of its file. */
export async function readJsonInput(given: string): Promise<unknown> {
  const isInline = /^\s*[{[]/.test(given);
  const text = isInline ? given : new TextDecoder().decode(await readInput(given));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new QuizmintError(
      "invalid-request",
      `${isInline ? "The argument" : given} is not valid JSON: ${messageOf(error)}.`,
    );
  }
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

/** Gathers the values of an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

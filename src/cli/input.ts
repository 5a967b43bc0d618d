import { readFile, stat } from "node:fs/promises";
import { InvalidArgumentError } from "commander";
import { refuseIfTooLarge } from "../editing/import-file.js";
import { messageOf, QuizmintError, systemErrorCode } from "../errors.js";

const READ_ERROR_REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "you do not have permission to read it",
};

/** Reads a file, or standard input if the path is "-". */
export async function readInput(path: string): Promise<Buffer> {
  if (path === "-") return readStandardInput();
  try {
    refuseIfTooLarge(path, (await stat(path)).size);
    return await readFile(path);
  } catch (error) {
    if (error instanceof QuizmintError) throw error;
    throw new QuizmintError(
      "invalid-file",
      `Cannot read ${path}: ${READ_ERROR_REASONS[systemErrorCode(error) ?? ""] ?? messageOf(error)}.`,
    );
  }
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let byteCount = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    refuseIfTooLarge("The input", (byteCount += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Parses an argument that is either JSON text or the name of a JSON file. */
export async function readJsonInput(argument: string): Promise<unknown> {
  const isInline = /^\s*[{[]/.test(argument);
  const text = isInline ? argument : new TextDecoder().decode(await readInput(argument));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new QuizmintError(
      "invalid-request",
      `${isInline ? "The argument" : argument} is not valid JSON: ${messageOf(error)}.`,
    );
  }
}

export function parseWholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

/** Collects the values of a flag that may be repeated. */
export function collectValues(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

import { readCsv } from "./csv.js";
import { readJson } from "./json.js";
import type { ReadOptions } from "./read-options.js";
import { UnreadableFile, type Problem, type Reading } from "./reading.js";
import { decodeText } from "./text.js";

/**
 * Reads a file of questions, in the format that its content shows.
 * @throws UnreadableFile if the file as a whole cannot be understood.
 */
export function readBank(file: string, bytes: Uint8Array, options: ReadOptions = {}): Reading {
  const notes: Problem[] = [];
  const text = decodeText(file, bytes, options.encoding, notes);
  const reading = (/^\s*(?:\{|\[\s*[{["\]])/.test(text) ? readJson : readCsv)(file, text, options, notes);
  if (reading.entries.length === 0) throw new UnreadableFile({ file }, "unreadable", "the file holds no questions.");
  return reading;
}

import { CommanderError } from "commander";
import type { SuggestionPreview } from "../banks/import/report.js";
import { diskFullError, isCausedByFullDisk } from "../db/disk.js";
import { isOutOfSpace, isUnavailable } from "../db/failures.js";
import { messageOf, QuizmintError, type ErrorCode } from "../errors.js";
import type { Problem } from "../formats/conversion/reading.js";
import { readSettings } from "../settings.js";
import { describeSuggestions } from "./suggestions.js";
import { printNote, write } from "./terminal.js";
import { wordForCli } from "./wording.js";

export const EXIT_CODES_HELP = `Exit codes:
  0  success
  1  the command was refused, or it failed
  2  an argument, a flag or a setting is wrong
  3  there are too few unused sets of questions
  4  the database cannot be reached, or its disk is full
  5  an exam's rules were not met`;

const EXIT_CODES: Partial<Record<ErrorCode, number>> = {
  "invalid-request": 2,
  "invalid-setting": 2,
  exhausted: 3,
  unavailable: 4,
  "rules-unmet": 5,
};

/** Commander starts its messages with this label, which does not belong in the JSON output. */
const COMMANDER_PREFIX = "error: ";

function findEmbeddedFolder(): string | undefined {
  const { DATABASE_URL, QUIZMINT_DATA_DIR } = process.env;
  return DATABASE_URL ? undefined : readSettings({ QUIZMINT_DATA_DIR }).dataDir;
}

function toQuizmintError(error: unknown): QuizmintError {
  if (error instanceof QuizmintError) return error;
  if (error instanceof CommanderError) {
    const { message } = error;
    return new QuizmintError(
      "invalid-request",
      message.startsWith(COMMANDER_PREFIX) ? message.slice(COMMANDER_PREFIX.length) : message,
    );
  }
  if (isOutOfSpace(error)) {
    const { path = "the output" } = error as { path?: string };
    return new QuizmintError(
      "invalid-file",
      `Cannot write ${path}: the disk is full. Free some space, or write to another disk.`,
    );
  }
  const dataDir = findEmbeddedFolder();
  if (isCausedByFullDisk(error, dataDir)) return diskFullError(dataDir);
  if (isUnavailable(error))
    return new QuizmintError("unavailable", `The connection to the database was lost: ${messageOf(error).trim()}`);
  return new QuizmintError("internal", error instanceof Error ? (error.stack ?? error.message) : String(error));
}

/** Prints why a command failed, and returns its exit code. */
export async function reportError(error: unknown, asJson: boolean): Promise<number> {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const failure = toQuizmintError(error);
  const { code, message, details } = failure;
  // The failure may be that standard output cannot be written.
  if (asJson) await write(`${JSON.stringify({ code, detail: message, ...details }, null, 2)}\n`).catch(() => undefined);
  // Commander has already printed its own errors.
  if (!(error instanceof CommanderError)) {
    const errors = ((details.problems ?? []) as Problem[]).filter(({ severity }) => severity === "error");
    printNote(`error: ${wordForCli(failure)}`);
    for (const problem of errors.slice(1)) printNote(`error: ${wordForCli(problem)}`);
    for (const line of describeSuggestions((details.suggestionPreviews ?? []) as SuggestionPreview[])) printNote(line);
  }
  return EXIT_CODES[code] ?? 1;
}

import { CommanderError } from "commander";
import { isUnavailable } from "../db/failures.js";
import { messageOf, QuizmintError, type ErrorCode } from "../errors.js";
import type { Problem } from "../formats/conversion/reading.js";
import { printNote, write } from "./terminal.js";
import { wordForCli } from "./wording.js";

export const EXIT_CODES_HELP = `Exit codes:
  0  success
  1  the command was refused, or it failed
  2  an argument, a flag or a setting is wrong
  3  there are too few unused sets of questions
  4  the database cannot be reached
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

function toQuizmintError(error: unknown): QuizmintError {
  if (error instanceof QuizmintError) return error;
  if (error instanceof CommanderError) {
    const { message } = error;
    return new QuizmintError(
      "invalid-request",
      message.startsWith(COMMANDER_PREFIX) ? message.slice(COMMANDER_PREFIX.length) : message,
    );
  }
  if (isUnavailable(error))
    return new QuizmintError("unavailable", `The connection to the database was lost: ${messageOf(error).trim()}`);
  return new QuizmintError("internal", error instanceof Error ? (error.stack ?? error.message) : String(error));
}

/** Prints why a command failed, and returns its exit code. */
export async function reportError(error: unknown, asJson: boolean): Promise<number> {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const failure = toQuizmintError(error);
  const { code, message, details } = failure;
  if (asJson) await write(`${JSON.stringify({ code, detail: message, ...details }, null, 2)}\n`);
  // Commander has already printed its own errors.
  if (!(error instanceof CommanderError)) {
    const errors = ((details.problems ?? []) as Problem[]).filter(({ severity }) => severity === "error");
    printNote(`error: ${wordForCli(failure)}`);
    for (const problem of errors.slice(1)) printNote(`error: ${wordForCli(problem)}`);
  }
  return EXIT_CODES[code] ?? 1;
}

import { CommanderError } from "commander";
import { isUnavailable } from "../db/failures.js";
import { messageOf, QuizmintError, type ErrorCode } from "../errors.js";
import type { Problem } from "../formats/conversion/reading.js";
import { printNote, write } from "./terminal.js";
import { wordForCli } from "./wording.js";

export const EXIT_CODES_HELP = `Exit codes:
  0  done
  1  refused, or failed
  2  wrong usage or setting
  3  too few unused sets
  4  the database cannot be reached
  5  an exam's rules were not met`;

const EXIT_CODES: Partial<Record<ErrorCode, number>> = {
  "invalid-request": 2,
  "invalid-setting": 2,
  exhausted: 3,
  unavailable: 4,
  "rules-unmet": 5,
};

function toRefusal(error: unknown): QuizmintError {
  if (error instanceof QuizmintError) return error;
  if (error instanceof CommanderError)
    return new QuizmintError("invalid-request", error.message.replace(/^error: /, ""));
  if (isUnavailable(error))
    return new QuizmintError("unavailable", `The database went away: ${messageOf(error).trim()}`);
  return new QuizmintError("internal", error instanceof Error ? (error.stack ?? error.message) : String(error));
}

/** Says why a command failed, and gives its exit code. */
export async function reportFailure(error: unknown, asJson: boolean): Promise<number> {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const refusal = toRefusal(error);
  const { code, message, details } = refusal;
  if (asJson) await write(`${JSON.stringify({ code, detail: message, ...details }, null, 2)}\n`);
  // Commander has already printed its own complaint.
  if (!(error instanceof CommanderError)) {
    const errors = ((details.problems ?? []) as Problem[]).filter(({ severity }) => severity === "error");
    printNote(`error: ${wordForCli(refusal)}`);
    for (const problem of errors.slice(1)) printNote(`error: ${wordForCli(problem)}`);
  }
  return EXIT_CODES[code] ?? 1;
}

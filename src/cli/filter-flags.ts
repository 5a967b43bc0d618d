import { Option, type Command } from "commander";
import type { z } from "zod";
import { ledgerFilterSchema, type LedgerFilter } from "../ledger/list.js";
import { parse } from "../validation.js";

/** Adds the flags that select questionnaires from a ledger. */
export function addFilterFlags(command: Command): Command {
  return command
    .optionsGroup("Selecting questionnaires:")
    .option("-e, --exam <slug>", "only questionnaires of this exam")
    .option("--batch <code>", "only the batch that was issued together with the questionnaire that has this code")
    .option("--code <code>", "only the questionnaire with this code")
    .option("--candidate <name>", "only questionnaires of candidates with this name")
    .option("--candidate-id <id>", "only questionnaires of the candidate with this id")
    .option("--candidate-email <email>", "only questionnaires of the candidate with this email")
    .option("--question <id>", "only questionnaires that contain this question")
    .option("--from <date>", "only questionnaires issued on or after this date (UTC) or time")
    .option("--to <date>", "only questionnaires issued on or before this date (UTC) or time")
    .addOption(
      new Option("--voided [yes|no]", "only void questionnaires (yes), or only valid ones (no)").preset("yes"),
    );
}

/**
 * Parses flags with the schema of an API query. Flags that the schema does not have are ignored, and values are
 * converted to text first, as they would be in a URL.
 */
export function parseFlags<Schema extends z.ZodObject>(schema: Schema, flags: object): z.output<Schema> {
  const given = Object.entries(flags).filter(([name]) => name in schema.shape);
  return parse(schema, Object.fromEntries(given.map(([name, value]) => [name, String(value)]))) as z.output<Schema>;
}

export const parseLedgerFilter = (flags: object): LedgerFilter => parseFlags(ledgerFilterSchema, flags);

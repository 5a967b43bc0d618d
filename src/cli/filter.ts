import { Option, type Command } from "commander";
import type { z } from "zod";
import { ledgerFilterSchema, type LedgerFilter } from "../ledger/list.js";
import { parse } from "../validation.js";

/** The flags that pick questionnaires from a ledger. */
export function withFilterFlags(command: Command): Command {
  return command
    .optionsGroup("Which questionnaires:")
    .option("-e, --exam <slug>", "only of this exam")
    .option("--batch <code>", "only those that were issued together with this one")
    .option("--code <code>", "only this one")
    .option("--candidate <name>", "only for this candidate")
    .option("--question <id>", "only with this question")
    .option("--from <date>", "issued on or after this date (UTC) or time")
    .option("--to <date>", "issued on or before this date (UTC) or time")
    .addOption(new Option("--voided [yes|no]", "only those that are void, or are not").preset("yes"));
}

/** Parses the flags that a query of the API has too, which takes everything as text. */
export function queryOfFlags<Schema extends z.ZodObject>(schema: Schema, flags: object): z.output<Schema> {
  const given = Object.entries(flags).filter(([name]) => name in schema.shape);
  return parse(schema, Object.fromEntries(given.map(([name, value]) => [name, String(value)]))) as z.output<Schema>;
}

export const filterOfFlags = (flags: object): LedgerFilter => queryOfFlags(ledgerFilterSchema, flags);

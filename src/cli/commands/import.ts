import { basename, resolve } from "node:path";
import { Option, type Command } from "commander";
import { slugOfFile } from "../../banks/banks.js";
import { loadImageNamer, putImage } from "../../banks/images.js";
import { importIntoSlug } from "../../banks/import/import.js";
import { CONFLICT_RULES, importOptionsSchema } from "../../banks/import/options.js";
import type { ImportReport } from "../../banks/import/report.js";
import type { Db } from "../../db/client.js";
import { inTransaction } from "../../db/transaction.js";
import { KEY_STYLES, TEXT_FORMATS } from "../../formats/conversion/read-options.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { parse, slugSchema } from "../../validation.js";
import { formatNumber, plural, quote } from "../../wording.js";
import { withBank, withDatabase } from "../database.js";
import { describeQuestion } from "../describe.js";
import { queryOfFlags } from "../filter.js";
import { readInput } from "../input.js";
import { show, wantsJson } from "../output.js";
import { printNote, progress } from "../terminal.js";
import { wordForCli } from "../wording.js";

const MOST_WARNINGS = 20;

export type ImportFlags = Partial<Record<string, unknown>>;

export function withImportFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the file:")
    .option("--bank <slug>", "the bank to import into, created if need be (default: from the file's name)")
    .option("--skip-invalid", "take the good questions and list the rest")
    .addOption(
      new Option("--on-conflict <rule>", "for a question that comes again with another key").choices(CONFLICT_RULES),
    )
    .option("--id-prefix <text>", "put this before each id, for files that number their questions alike")
    .option("--topic-from-id-prefix <length>", "take each topic from the first characters of the id")
    .option(
      "--columns <roles>",
      'the role of each column: "question,choice,choice,answer" or "Frage:question,7:answer"',
    )
    .addOption(new Option("--answer-as <style>", "how a table gives the right answer").choices(KEY_STYLES))
    .addOption(new Option("--format <format>", "for a text file whose content misleads").choices(TEXT_FORMATS))
    .option("--sheet <name>", "the one sheet of a workbook to read")
    .option("--header-row <number>", "the row of the column names, or 0 for none")
    .option("--separator <character>", 'what separates the cells of a row; "tab" for a tab')
    .option("--encoding <name>", "the code page of a file that is not Unicode");
}

/** Reads the file and checks the flags, before any database is started. Gives the import to run. */
export async function prepareImport(file: string, flags: ImportFlags) {
  const filename = file === "-" ? "input" : basename(file);
  const slug = parse(slugSchema, flags.bank ?? slugOfFile(filename), "--bank");
  const options = queryOfFlags(importOptionsSchema, { ...flags, filename });
  const bytes = await readInput(file);
  return (db: Db) => importIntoSlug(db, slug, bytes, options, progress("Storing question"));
}

export function printFindings({ duplicates, nearDuplicates, problems, ignored }: ImportReport): void {
  const warnings = problems.filter(({ severity }) => severity === "warning");
  const groups = {
    skipped: problems.filter(({ severity }) => severity === "error"),
    warning: warnings,
    note: ignored,
    duplicate: duplicates,
    "near-duplicate": nearDuplicates.map(({ id, similarTo, score }) => ({
      message: `${quote(id)} is like ${quote(similarTo)} (${score}).`,
    })),
  };
  for (const [label, findings] of Object.entries(groups)) {
    const most = label === "skipped" ? Infinity : MOST_WARNINGS;
    for (const finding of findings.slice(0, most)) printNote(`${label}: ${wordForCli(finding)}`);
    if (findings.length > most)
      printNote(`… and ${plural(findings.length - most, `more ${label}`)}. --json lists them all.`);
  }
}

export function summarise(
  slug: string,
  { found, format, added, updated, unchanged, skipped, duplicates }: ImportReport,
): string {
  const counts = Object.entries({ added, updated, unchanged, skipped }).filter(([, count]) => count > 0);
  const parts = counts.map(([what, count]) => `${formatNumber(count)} ${what}`);
  if (duplicates.length > 0) parts.push(plural(duplicates.length, "duplicate"));
  return `Read ${plural(found, "question")} (${format}) for the bank ${slug}: ${parts.join(", ")}.`;
}

export function addCommands(program: Command): void {
  const importing = program
    .command("import")
    .description("import a file of questions into a bank")
    .argument("<file>", 'the file, or "-" for standard input')
    .option("--dry-run", "report what would happen, and store nothing");
  withImportFlags(importing).action(async (file: string, flags: ImportFlags, command: Command) => {
    const { bank, report } = await withDatabase(await prepareImport(file, flags));
    if (!wantsJson(command)) printFindings(report);
    await show(command, { bank: bank.slug, ...report }, () => [
      ...((report.preview ?? []) as BankQuestion[]).flatMap((question) => [
        ...describeQuestion(`${question.id}:`, presentUnshuffled(question)),
        "",
      ]),
      summarise(bank.slug, report),
      ...(report.dryRun ? ["This was a dry run: nothing was stored."] : []),
    ]);
  });

  program
    .command("images")
    .description("supply or replace the images that a bank's questions name")
    .argument("<bank>")
    .argument("<files...>", "each is stored under the name that questions give it, or else its file name")
    .action(async (name: string, files: string[], _flags: unknown, command: Command) => {
      const data = await withBank(name, (db, bank) =>
        inTransaction(db, async (tx) => {
          const nameOf = await loadImageNamer(tx, bank);
          const stored = [];
          for (const file of files) stored.push(await putImage(tx, bank, nameOf(resolve(file)), await readInput(file)));
          return stored;
        }),
      );
      await show(command, { data }, () => data.map((image) => `Stored ${image.name} (${image.mediaType}).`));
    });
}

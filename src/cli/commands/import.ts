import { Option, type Command } from "commander";
import { basename, resolve } from "node:path";
import { slugOfFile } from "../../banks/banks.js";
import { loadImageNamer, putImage } from "../../banks/images.js";
import { CONFLICT_RULES, importOptionsSchema } from "../../banks/import/options.js";
import type { ImportReport } from "../../banks/import/report.js";
import type { Db } from "../../db/client.js";
import { inTransaction } from "../../db/transaction.js";
import { importIntoSlug } from "../../editing/import-file.js";
import { KEY_STYLES, TEXT_FORMATS } from "../../formats/conversion/read-options.js";
import { addFileBank } from "../../ledger/file-banks.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { parse, slugSchema } from "../../validation.js";
import { formatNumber, plural, quote } from "../../wording.js";
import { getActorName, withBank, withDatabase } from "../database.js";
import { describeQuestion } from "../describe.js";
import { parseFlags } from "../filter-flags.js";
import { readInput } from "../input.js";
import { printResult, wantsJson } from "../output.js";
import { createProgressReporter, printNote } from "../terminal.js";
import { wordForCli } from "../wording.js";

const MAX_WARNINGS_SHOWN = 20;
const MAX_KEPT_IN_PLACE_SHOWN = 10;

export type ImportFlags = Partial<Record<string, unknown>>;

export function addImportFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the file:")
    .option(
      "--bank <slug>",
      "the bank to import into; it is created if it does not exist (default: from the file's name)",
    )
    .option("--skip-invalid", "import the valid questions, and list the questions that have errors")
    .option("--accept-doubtful", "import the questions that look misread, with a warning")
    .addOption(
      new Option(
        "--on-conflict <rule>",
        "what to do when a question is already there with a different answer key, or was edited in Quizmint",
      ).choices(CONFLICT_RULES),
    )
    .option("--id-prefix <text>", "add this text before each question id; use it when several files have the same ids")
    .option(
      "--topic-from-id-prefix <length>",
      "use this many characters from the start of each question's id as its topic",
    )
    .option(
      "--columns <roles>",
      'what each column contains, such as "question,choice,choice,answer" or "Frage:question,7:answer"',
    )
    .addOption(new Option("--answer-as <style>", "how a table gives the right answer").choices(KEY_STYLES))
    .addOption(
      new Option("--format <format>", "the format of a text file, if Quizmint detects the wrong one").choices(
        TEXT_FORMATS,
      ),
    )
    .option("--sheet <name>", "read only this sheet of a workbook")
    .option("--header-row <number>", "the number of the row with the column names, or 0 if there is no such row")
    .option("--separator <character>", 'the character between the cells of a row; write "tab" for a tab')
    .option("--encoding <name>", "the text encoding of a file that is not Unicode, such as windows-1250");
}

/** Reads the file and checks the flags before the database is started. Returns a function that runs the import. */
export async function prepareImport(file: string, flags: ImportFlags) {
  const filename = file === "-" ? "input" : basename(file);
  const slug = parse(slugSchema, flags.bank ?? slugOfFile(filename), "--bank");
  const options = parseFlags(importOptionsSchema, { ...flags, filename });
  const bytes = await readInput(file);
  return (db: Db) =>
    inTransaction(db, async (tx) => {
      const context = { actor: getActorName(), banks: null, onProgress: createProgressReporter("Storing question") };
      const imported = await importIntoSlug(tx, slug, bytes, options, context);
      if (flags.bank === undefined && !options.dryRun && imported.bank.slotCount > 0)
        await addFileBank(tx, imported.bank);
      return imported;
    });
}

export function warnOfOtherBanks(slug: string, { otherBanks }: ImportReport): void {
  for (const { bank, message } of otherBanks)
    printNote(`warning: ${message} To take it over: quizmint take-over ${slug} --from ${bank}`);
}

export function printFindings({ duplicates, nearDuplicates, problems, ignored, keptInPlace }: ImportReport): void {
  const warnings = problems.filter(({ severity }) => severity === "warning");
  // These need no action, so they come first and leave the warnings at the end of the output.
  for (const { message } of keptInPlace.slice(0, MAX_KEPT_IN_PLACE_SHOWN)) printNote(`kept in place: ${message}`);
  if (keptInPlace.length > MAX_KEPT_IN_PLACE_SHOWN) {
    const more = plural(keptInPlace.length - MAX_KEPT_IN_PLACE_SHOWN, "more question");
    printNote(`… and ${more} with choices kept in place. Add --json to list them all.`);
  }
  const groups = {
    skipped: problems.filter(({ severity }) => severity === "error"),
    warning: warnings,
    note: ignored,
    duplicate: duplicates,
    "near-duplicate": nearDuplicates.map(({ id, similarTo, score }) => ({
      message: `${quote(id)} is similar to ${quote(similarTo)} (similarity ${score}).`,
    })),
  };
  for (const [label, findings] of Object.entries(groups)) {
    const limit = label === "skipped" ? Infinity : MAX_WARNINGS_SHOWN;
    for (const finding of findings.slice(0, limit)) printNote(`${label}: ${wordForCli(finding)}`);
    if (findings.length > limit)
      printNote(`… and ${plural(findings.length - limit, `more ${label}`)}. Add --json to list them all.`);
  }
}

export function summariseImport(
  slug: string,
  { found, format, added, updated, unchanged, skipped, duplicates }: ImportReport,
): string {
  const counts = Object.entries({ added, updated, unchanged, skipped }).filter(([, count]) => count > 0);
  const parts = counts.map(([label, count]) => `${formatNumber(count)} ${label}`);
  if (duplicates.length > 0) parts.push(plural(duplicates.length, "duplicate"));
  return `Read ${plural(found, "question")} (${format}) for the bank ${slug}: ${parts.join(", ")}.`;
}

export function addCommands(program: Command): void {
  const importCommand = program
    .command("import")
    .description("import a file of questions into a bank")
    .argument("<file>", 'the file, or "-" for standard input')
    .option("--dry-run", "show what would be imported, but store nothing");
  addImportFlags(importCommand).action(async (file: string, flags: ImportFlags, command: Command) => {
    const { bank, report } = await withDatabase(await prepareImport(file, flags));
    if (!wantsJson(command)) {
      printFindings(report);
      warnOfOtherBanks(bank.slug, report);
    }
    await printResult(command, { bank: bank.slug, ...report }, () => [
      ...((report.preview ?? []) as BankQuestion[]).flatMap((question) => [
        ...describeQuestion(`${question.id}:`, presentUnshuffled(question)),
        "",
      ]),
      summariseImport(bank.slug, report),
      ...(report.dryRun ? ["This was a dry run: nothing was stored."] : []),
    ]);
  });

  program
    .command("images")
    .description("add or replace the images that a bank's questions refer to")
    .argument("<bank>")
    .argument(
      "<files...>",
      "image files; each is stored under the name that the questions use for it, or else under its file name",
    )
    .action(async (name: string, files: string[], _flags: unknown, command: Command) => {
      const data = await withBank(name, (db, bank) =>
        inTransaction(db, async (tx) => {
          const resolveImageName = await loadImageNamer(tx, bank);
          const stored = [];
          for (const file of files)
            stored.push(await putImage(tx, bank, resolveImageName(resolve(file)), await readInput(file)));
          return stored;
        }),
      );
      await printResult(command, { data }, () => data.map((image) => `Stored ${image.name} (${image.mediaType}).`));
    });
}

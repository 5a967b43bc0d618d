import type { Command } from "commander";
import { basename } from "node:path";
import { describeLedgerImport, importLedger, ledgerImportOptionsSchema } from "../../ledger/import/import-ledger.js";
import { describeTakeover, takeOverLedger } from "../../ledger/take-over.js";
import { getActorName, getBankByName, withBank } from "../database.js";
import { parseFlags } from "../filter-flags.js";
import { readInput } from "../input.js";
import { printResult } from "../output.js";
import { createProgressReporter, printNote } from "../terminal.js";

export function addCommands(program: Command): void {
  program
    .command("import-ledger")
    .description("put the papers of an exported ledger or a key table back, after you restore an older backup")
    .argument("<bank>")
    .argument("<file>", 'the file, or "-" for standard input')
    .option(
      "--use-bank-keys",
      "accept questions whose key or points differ from the file, and mark as the bank has them",
    )
    .action(async (name: string, file: string, flags: object, command: Command) => {
      const options = parseFlags(ledgerImportOptionsSchema, {
        ...flags,
        filename: file === "-" ? "input" : basename(file),
      });
      const bytes = await readInput(file);
      const report = await withBank(name, (db, bank) => importLedger(db, bank, bytes, options, getActorName()));
      for (const note of report.notes ?? []) printNote(`warning: ${note}`);
      await printResult(command, report, () => [describeLedgerImport(report)]);
    });

  program
    .command("take-over")
    .description("keep a bank from issuing the sets that another bank has issued from the same questions")
    .argument("<bank>")
    .requiredOption("--from <bank>", "the bank whose ledger is taken over; it is not changed")
    .action((name: string, { from }: { from: string }, command: Command) =>
      withBank(name, async (db, bank) => {
        const source = await getBankByName(db, from);
        const onProgress = createProgressReporter("Reading questionnaire");
        const report = await takeOverLedger(db, bank, source, { actor: getActorName(), onProgress });
        await printResult(command, report, () => [describeTakeover(source, report)]);
      }),
    );
}

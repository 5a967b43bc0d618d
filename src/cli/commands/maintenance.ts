import { createReadStream, existsSync } from "node:fs";
import type { Command } from "commander";
import { getBank, readAllBanks, type Bank } from "../../banks/banks.js";
import { restoreBackup, writeBackup } from "../../db/backup.js";
import type { Db } from "../../db/client.js";
import { QuizmintError } from "../../errors.js";
import { verifyLedger } from "../../ledger/verify.js";
import { plural } from "../../wording.js";
import { withDatabase } from "../database.js";
import { printResult } from "../output.js";
import { writeFileAtomically } from "../save-file.js";
import { createProgressReporter } from "../terminal.js";

async function readActiveAndArchivedBanks(db: Db): Promise<Bank[]> {
  return [...(await readAllBanks(db, { archived: false })), ...(await readAllBanks(db, { archived: true }))];
}

export function addCommands(program: Command): void {
  program
    .command("backup [file]")
    .description("write a consistent snapshot of the whole database to a new file")
    .action(async (given: string | undefined, _flags: unknown, command: Command) => {
      const file = given ?? `quizmint-${new Date().toISOString().slice(0, 19).replaceAll(":", "")}.backup`;
      if (existsSync(file))
        throw new QuizmintError("already-exists", `${file} already exists. Give a different file name.`);
      await withDatabase(
        () => Promise.resolve(),
        (client, schema) =>
          writeBackup(client, (content) => writeFileAtomically(file, content, { mode: 0o600 }), schema),
      );
      await printResult(command, { file }, () => [`Wrote ${file}.`]);
    });

  program
    .command("restore <file>")
    .description("restore a backup into an empty database")
    .action(async (file: string, _flags: unknown, command: Command) => {
      let madeAt = "";
      await withDatabase(
        () => Promise.resolve(),
        async (client, schema) => (madeAt = await restoreBackup(client, file, () => createReadStream(file), schema)),
      );
      await printResult(command, { madeAt }, () => [
        `Restored the backup that was made at ${madeAt}. Sets that were issued after that time are not in it, so they could be issued again.`,
      ]);
    });

  program
    .command("verify [bank]")
    .description("recompute the ledger of one bank, or of all banks, and report any damage")
    .action(async (slug: string | undefined, _flags: unknown, command: Command) => {
      const data: { bank: string; questionnaires: number; faults: string[] }[] = [];
      await withDatabase(async (db) => {
        for (const bank of slug === undefined ? await readActiveAndArchivedBanks(db) : [await getBank(db, slug)]) {
          data.push({
            bank: bank.slug,
            questionnaires: Number(bank.issuedCount),
            faults: await verifyLedger(db, bank, createProgressReporter(`Checking ${bank.slug}:`)),
          });
        }
      });
      const describeBankResult = ({ bank, questionnaires, faults }: (typeof data)[number]) =>
        faults.length === 0
          ? `${bank}: checked ${plural(questionnaires, "questionnaire")} and found no problems.`
          : faults.map((fault) => `${bank}: ${fault}`);
      await printResult(command, { data }, () =>
        data.length === 0 ? ["There are no banks."] : data.flatMap(describeBankResult),
      );
      if (data.some(({ faults }) => faults.length > 0)) process.exitCode = 1;
    });
}

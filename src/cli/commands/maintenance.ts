import { createReadStream, existsSync } from "node:fs";
import type { Command } from "commander";
import { getBank, readAllBanks, type Bank } from "../../banks/banks.js";
import { restoreBackup, writeBackup } from "../../db/backup.js";
import type { Db } from "../../db/client.js";
import { QuizmintError } from "../../errors.js";
import { verifyLedger } from "../../ledger/verify.js";
import { plural } from "../../wording.js";
import { withDatabase } from "../database.js";
import { show } from "../output.js";
import { writeWhole } from "../save.js";
import { progress } from "../terminal.js";

async function allBanks(db: Db): Promise<Bank[]> {
  return [...(await readAllBanks(db, { archived: false })), ...(await readAllBanks(db, { archived: true }))];
}

export function addCommands(program: Command): void {
  program
    .command("backup [file]")
    .description("write the whole database to a new file, as it stands at one moment")
    .action(async (given: string | undefined, _flags: unknown, command: Command) => {
      const file = given ?? `quizmint-${new Date().toISOString().slice(0, 19).replaceAll(":", "")}.backup`;
      if (existsSync(file)) throw new QuizmintError("already-exists", `${file} is already here. Name a new file.`);
      await withDatabase(
        () => Promise.resolve(),
        (client) => writeBackup(client, (content) => writeWhole(file, content, { mode: 0o600 })),
      );
      await show(command, { file }, () => [`Wrote ${file}.`]);
    });

  program
    .command("restore <file>")
    .description("fill an empty database from a backup")
    .action(async (file: string, _flags: unknown, command: Command) => {
      let madeAt = "";
      await withDatabase(
        () => Promise.resolve(),
        async (client) => (madeAt = await restoreBackup(client, file, () => createReadStream(file))),
      );
      await show(command, { madeAt }, () => [
        `Restored the backup of ${madeAt}. It knows of no set that was issued after that.`,
      ]);
    });

  program
    .command("verify [bank]")
    .description("recompute and check the ledger of a bank, or of all")
    .action(async (slug: string | undefined, _flags: unknown, command: Command) => {
      const data: { bank: string; questionnaires: number; faults: string[] }[] = [];
      await withDatabase(async (db) => {
        for (const bank of slug === undefined ? await allBanks(db) : [await getBank(db, slug)]) {
          data.push({
            bank: bank.slug,
            questionnaires: Number(bank.issuedCount),
            faults: await verifyLedger(db, bank, progress(`Checking ${bank.slug}:`)),
          });
        }
      });
      const linesOf = ({ bank, questionnaires, faults }: (typeof data)[number]) =>
        faults.length === 0
          ? `${bank}: ${plural(questionnaires, "questionnaire")}, and no fault.`
          : faults.map((fault) => `${bank}: ${fault}`);
      await show(command, { data }, () => (data.length === 0 ? ["There are no banks."] : data.flatMap(linesOf)));
      if (data.some(({ faults }) => faults.length > 0)) process.exitCode = 1;
    });
}

import type { Command } from "commander";
import { bankChangeSchema, changeBank, createBank, listBanks, newBankSchema, viewBank } from "../../banks/banks.js";
import { allPages } from "../../db/page.js";
import { parse } from "../../validation.js";
import { withBank, withDatabase } from "../database.js";
import { printPages, printResult } from "../output.js";
import { formatTable } from "../terminal.js";

function formatBanks(banks: ReturnType<typeof viewBank>[]): string[] {
  const rows = banks.map((bank) => [bank.slug, bank.questionCount, bank.issuedCount, bank.title]);
  return formatTable(["BANK", "QUESTIONS", "ISSUED", "TITLE"], rows);
}

async function runBankChange(command: Command, name: string, fields: object, confirmation: string): Promise<void> {
  const changes = parse(bankChangeSchema, fields);
  const view = viewBank(await withBank(name, (db, bank) => changeBank(db, bank, changes)));
  await printResult(command, view, () => [`${confirmation} the bank ${view.slug}.`]);
}

export function addCommands(program: Command): void {
  const banks = program.command("banks").description("list, create and archive banks");
  banks
    .command("list", { isDefault: true })
    .description("list the banks in use")
    .option("--archived", "list the archived banks instead")
    .action(({ archived }: { archived?: boolean }, command: Command) =>
      withDatabase((db) => {
        const pages = allPages(async (query) => {
          const page = await listBanks(db, { ...query, archived });
          return { ...page, data: page.data.map(viewBank) };
        });
        return printPages(
          command,
          pages,
          formatBanks,
          "There are no banks yet. To create one from a file of questions, run: quizmint import FILE",
        );
      }),
    );
  banks
    .command("create <slug>")
    .description("create an empty bank; the slug is its short name in commands and URLs, such as biology-101")
    .option("--title <text>", "the bank's title, as it is shown on pages and papers")
    .action(async (slug: string, flags: object, command: Command) => {
      const fields = parse(newBankSchema, { ...flags, slug });
      await printResult(command, viewBank(await withDatabase((db) => createBank(db, fields))), () => [
        `Created the bank ${slug}.`,
      ]);
    });
  banks
    .command("retitle <bank> <title>")
    .description("change a bank's title")
    .action((name: string, title: string, _flags: unknown, command: Command) =>
      runBankChange(command, name, { title }, "Changed the title of"),
    );
  banks
    .command("archive <bank>")
    .description("archive a bank: you can still read it and check papers, but not edit it or issue from it")
    .action((name: string, _flags: unknown, command: Command) =>
      runBankChange(command, name, { archived: true }, "Archived"),
    );
  banks
    .command("restore <bank>")
    .description("put an archived bank back in use")
    .action((name: string, _flags: unknown, command: Command) =>
      runBankChange(command, name, { archived: false }, "Restored"),
    );
}

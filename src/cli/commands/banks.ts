import type { Command } from "commander";
import { bankChangeSchema, changeBank, createBank, listBanks, newBankSchema, viewBank } from "../../banks/banks.js";
import { allPages } from "../../db/page.js";
import { parse } from "../../validation.js";
import { withBank, withDatabase } from "../database.js";
import { show, showPages } from "../output.js";
import { table } from "../terminal.js";

function tableOf(banks: ReturnType<typeof viewBank>[]): string[] {
  const rows = banks.map((bank) => [bank.slug, bank.questionCount, bank.issuedCount, bank.title]);
  return table(["BANK", "QUESTIONS", "ISSUED", "TITLE"], rows);
}

async function change(command: Command, name: string, fields: object, outcome: string): Promise<void> {
  const changes = parse(bankChangeSchema, fields);
  const view = viewBank(await withBank(name, (db, bank) => changeBank(db, bank, changes)));
  await show(command, view, () => [`${outcome} the bank ${view.slug}.`]);
}

export function addCommands(program: Command): void {
  const banks = program.command("banks").description("list, create and archive banks");
  banks
    .command("list", { isDefault: true })
    .description("list the banks in use")
    .option("--archived", "list the archived ones instead")
    .action(({ archived }: { archived?: boolean }, command: Command) =>
      withDatabase((db) => {
        const pages = allPages(async (query) => {
          const page = await listBanks(db, { ...query, archived });
          return { ...page, data: page.data.map(viewBank) };
        });
        return showPages(command, pages, tableOf, "No banks. To make one: quizmint import FILE");
      }),
    );
  banks
    .command("create <slug>")
    .description("create an empty bank")
    .option("--title <text>", "its name for people")
    .action(async (slug: string, flags: object, command: Command) => {
      const fields = parse(newBankSchema, { ...flags, slug });
      await show(command, viewBank(await withDatabase((db) => createBank(db, fields))), () => [
        `Created the bank ${slug}.`,
      ]);
    });
  banks
    .command("retitle <bank> <title>")
    .description("change a bank's title")
    .action((name: string, title: string, _flags: unknown, command: Command) =>
      change(command, name, { title }, "Retitled"),
    );
  banks
    .command("archive <bank>")
    .description("stop a bank's edits and issues; it can still be read and checked")
    .action((name: string, _flags: unknown, command: Command) => change(command, name, { archived: true }, "Archived"));
  banks
    .command("restore <bank>")
    .description("put an archived bank back in use")
    .action((name: string, _flags: unknown, command: Command) =>
      change(command, name, { archived: false }, "Restored"),
    );
}

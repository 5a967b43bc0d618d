import { Option, type Command } from "commander";
import { createKey, listKeys, newKeySchema, revokeKey, type ApiKey } from "../../access/keys.js";
import { ROLES } from "../../access/roles.js";
import { allPages } from "../../db/page.js";
import { parse } from "../../validation.js";
import { withDatabase } from "../database.js";
import { collectValues } from "../input.js";
import { printPages, printResult } from "../output.js";
import { formatTable, printNote } from "../terminal.js";

function formatKeys(keys: ApiKey[]): string[] {
  return formatTable(
    ["ID", "NAME", "ROLE", "BANKS", "KEY", "REVOKED"],
    keys.map((key) => [
      key.id,
      key.name,
      key.role,
      key.banks?.join(" ") ?? "(all)",
      `${key.prefix}…`,
      key.revokedAt ?? "-",
    ]),
  );
}

export function addCommands(program: Command): void {
  const keys = program.command("keys").description("create, list and revoke API keys");
  keys
    .command("create <name>")
    .description("create an API key and print it; it is shown only once")
    .addOption(
      new Option("--role <role>", "the role, which decides what the key may do").choices(ROLES).makeOptionMandatory(),
    )
    .option("--bank <slug>", "limit the key to this bank; repeat the flag for more banks", collectValues)
    .action(async (name: string, { role, bank }: { role: string; bank?: string[] }, command: Command) => {
      const fields = parse(newKeySchema, { name, role, banks: bank });
      const created = await withDatabase((db) => createKey(db, fields));
      printNote(`Created key ${created.id}. Copy it now, because it will not be shown again.`);
      await printResult(command, created, () => [created.key]);
    });
  keys
    .command("list", { isDefault: true })
    .description("list the API keys")
    .action((_flags: unknown, command: Command) =>
      withDatabase((db) =>
        printPages(
          command,
          allPages((page) => listKeys(db, page)),
          formatKeys,
          "There are no API keys.",
        ),
      ),
    );
  keys
    .command("revoke <id>")
    .description("revoke an API key; it stops working immediately on every server")
    .action(async (id: string, _flags: unknown, command: Command) => {
      const key = await withDatabase((db) => revokeKey(db, id));
      await printResult(command, key, () => [`Revoked key ${key.id} (${key.name}).`]);
    });
}

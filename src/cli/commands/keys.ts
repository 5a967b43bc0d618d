import { Option, type Command } from "commander";
import { createKey, listKeys, newKeySchema, revokeKey, type ApiKey } from "../../access/keys.js";
import { ROLES } from "../../access/roles.js";
import { allPages } from "../../db/page.js";
import { parse } from "../../validation.js";
import { withDatabase } from "../database.js";
import { collect } from "../input.js";
import { show, showPages } from "../output.js";
import { printNote, table } from "../terminal.js";

function tableOf(keys: ApiKey[]): string[] {
  return table(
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
    .description("create a key, and print it this once")
    .addOption(new Option("--role <role>", "what it may do").choices(ROLES).makeOptionMandatory())
    .option("--bank <slug>", "limit it to this bank; may be repeated", collect)
    .action(async (name: string, { role, bank }: { role: string; bank?: string[] }, command: Command) => {
      const fields = parse(newKeySchema, { name, role, banks: bank });
      const created = await withDatabase((db) => createKey(db, fields));
      printNote(`Created key ${created.id}. Keep it now; it is not shown again.`);
      await show(command, created, () => [created.key]);
    });
  keys
    .command("list", { isDefault: true })
    .description("list the keys")
    .action((_flags: unknown, command: Command) =>
      withDatabase((db) =>
        showPages(
          command,
          allPages((page) => listKeys(db, page)),
          tableOf,
          "No keys.",
        ),
      ),
    );
  keys
    .command("revoke <id>")
    .description("revoke a key, at once and in every process")
    .action(async (id: string, _flags: unknown, command: Command) => {
      const key = await withDatabase((db) => revokeKey(db, id));
      await show(command, key, () => [`Revoked key ${key.id} (${key.name}).`]);
    });
}

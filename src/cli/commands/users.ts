import { randomBytes } from "node:crypto";
import { Option, type Command } from "commander";
import { changeUser, createUser, getUser, listUsers, newUserSchema, USER_ROLES } from "../../access/users.js";
import { parse } from "../../validation.js";
import { withDatabase } from "../database.js";
import { collect } from "../input.js";
import { show } from "../output.js";
import { printNote, table } from "../terminal.js";

/** Made here, since one that was typed as an argument would stay in the shell's history. */
const makePassword = () => randomBytes(12).toString("base64url");

export function addCommands(program: Command): void {
  const users = program.command("users").description("create and list the users of the pages, and reset a password");

  users
    .command("create <name>")
    .description("create a user, and print their password this once")
    .addOption(new Option("--role <role>", "what they may do").choices(USER_ROLES).default("author"))
    .option("--bank <slug>", "a bank of this author; may be repeated", collect)
    .action(async (name: string, { role, bank }: { role: string; bank?: string[] }, command: Command) => {
      const fields = parse(newUserSchema, { name, role, banks: bank, password: makePassword() });
      const user = await withDatabase((db) => createUser(db, fields));
      printNote(`Created ${user.name}, with this password:`);
      await show(command, { ...user, password: fields.password }, () => [fields.password]);
    });

  users
    .command("list", { isDefault: true })
    .description("list the users")
    .action(async (_flags: unknown, command: Command) => {
      const data = await withDatabase(listUsers);
      const rows = data.map(({ name, role, banks, disabled }) => [
        name,
        role,
        role === "admin" ? "(all)" : banks.join(" "),
        disabled ? "disabled" : "",
      ]);
      await show(command, { data }, () =>
        rows.length > 0 ? table(["NAME", "ROLE", "BANKS", "STATE"], rows) : ["No users."],
      );
    });

  users
    .command("reset-password <name>")
    .description("give a user a new password, print it this once, and end their sessions")
    .action(async (name: string, _flags: unknown, command: Command) => {
      const password = makePassword();
      const user = await withDatabase(async (db) => changeUser(db, await getUser(db, name), { password }));
      printNote(`The new password of ${user.name}:`);
      await show(command, { ...user, password }, () => [password]);
    });
}

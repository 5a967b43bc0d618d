import { randomBytes } from "node:crypto";
import { Option, type Command } from "commander";
import { changeUser, createUser, getUser, listUsers, newUserSchema, USER_ROLES } from "../../access/users.js";
import { parse } from "../../validation.js";
import { withDatabase } from "../database.js";
import { collectValues } from "../input.js";
import { printResult } from "../output.js";
import { formatTable, printNote } from "../terminal.js";

/** Passwords are generated, because a password typed as an argument would stay in the shell's history. */
const generatePassword = () => randomBytes(12).toString("base64url");

export function addCommands(program: Command): void {
  const users = program
    .command("users")
    .description("create and list the users of the web pages, and reset their passwords");

  users
    .command("create <name>")
    .description("create a user and print their password; it is shown only once")
    .addOption(
      new Option("--role <role>", "the role, which decides what the user may do").choices(USER_ROLES).default("author"),
    )
    .option("--bank <slug>", "a bank that this author may use; repeat the flag for more banks", collectValues)
    .action(async (name: string, { role, bank }: { role: string; bank?: string[] }, command: Command) => {
      const fields = parse(newUserSchema, { name, role, banks: bank, password: generatePassword() });
      const user = await withDatabase((db) => createUser(db, fields));
      printNote(`Created the user ${user.name}. Copy this password now, because it will not be shown again:`);
      await printResult(command, { ...user, password: fields.password }, () => [fields.password]);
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
      await printResult(command, { data }, () =>
        rows.length > 0 ? formatTable(["NAME", "ROLE", "BANKS", "STATE"], rows) : ["There are no users."],
      );
    });

  users
    .command("reset-password <name>")
    .description("give a user a new password, which is shown only once, and sign them out everywhere")
    .action(async (name: string, _flags: unknown, command: Command) => {
      const password = generatePassword();
      const user = await withDatabase(async (db) => changeUser(db, await getUser(db, name), { password }));
      printNote(`The new password of ${user.name}:`);
      await printResult(command, { ...user, password }, () => [password]);
    });
}

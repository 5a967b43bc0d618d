import type { Command } from "commander";
import {
  changePlatform,
  createPlatform,
  listPlatforms,
  newPlatformSchema,
  platformChangeSchema,
  type Platform,
} from "../../lti/platforms.js";
import { invitationSchema, invitePlatform } from "../../lti/registration.js";
import { rotateKey } from "../../lti/signing-keys.js";
import { readSettings } from "../../settings.js";
import { parse } from "../../validation.js";
import { withDatabase } from "../database.js";
import { collect, readJsonInput } from "../input.js";
import { show } from "../output.js";
import { table } from "../terminal.js";

function tableOf(platforms: Platform[]): string[] {
  const rows = platforms.map(({ id, name, issuer, clientId, banks, disabled }) => [
    id,
    name,
    issuer,
    clientId,
    banks.join(" "),
    disabled ? "disabled" : "",
  ]);
  return rows.length === 0 ? ["No platforms."] : table(["ID", "NAME", "ISSUER", "CLIENT", "BANKS", "STATE"], rows);
}

export function addCommands(program: Command): void {
  const platforms = program.command("platforms").description("connect an LMS by LTI 1.3");

  platforms
    .command("list", { isDefault: true })
    .description("list the platforms")
    .action(async (_flags: unknown, command: Command) => {
      const data = await withDatabase(listPlatforms);
      await show(command, { data }, () => tableOf(data));
    });

  platforms
    .command("invite <name> <address>")
    .description("print the URL with which the LMS at this address registers itself")
    .option("--bank <slug>", "a bank that it may use; may be repeated", collect)
    .action(async (name: string, address: string, { bank: banks = [] }: { bank?: string[] }, command: Command) => {
      const { publicUrl, host, port } = readSettings(process.env);
      const url = await withDatabase((db) =>
        invitePlatform(db, publicUrl ?? `http://${host}:${port}`, parse(invitationSchema, { name, address, banks })),
      );
      await show(command, { url }, () => [url]);
    });

  platforms
    .command("create <json>")
    .description("register a platform by hand, from JSON or a file of it")
    .action(async (json: string, _flags: unknown, command: Command) => {
      const fields = parse(newPlatformSchema, await readJsonInput(json));
      const platform = await withDatabase((db) => createPlatform(db, fields));
      await show(command, platform, () => tableOf([platform]));
    });

  platforms
    .command("change <id> <json>")
    .description('change its fields, as in {"banks": ["science"]}')
    .action(async (id: string, json: string, _flags: unknown, command: Command) => {
      const change = parse(platformChangeSchema, await readJsonInput(json));
      const platform = await withDatabase((db) => changePlatform(db, id, change));
      await show(command, platform, () => tableOf([platform]));
    });

  platforms
    .command("rotate-key")
    .description("sign with a new key")
    .option("--revoke", "withdraw the earlier keys at once, not in a day", false)
    .action(async (flags: { revoke: boolean }, command: Command) => {
      const key = await withDatabase((db) => rotateKey(db, flags));
      await show(command, key, () => [`The key is now ${key.kid}.`]);
    });
}

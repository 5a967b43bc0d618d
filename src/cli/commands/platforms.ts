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
import { collectValues, readJsonInput } from "../input.js";
import { printResult } from "../output.js";
import { formatTable } from "../terminal.js";

function formatPlatforms(platforms: Platform[]): string[] {
  const rows = platforms.map(({ id, name, issuer, clientId, banks, disabled }) => [
    id,
    name,
    issuer,
    clientId,
    banks.join(" "),
    disabled ? "disabled" : "",
  ]);
  return rows.length === 0
    ? ["No LMS platform is registered."]
    : formatTable(["ID", "NAME", "ISSUER", "CLIENT", "BANKS", "STATE"], rows);
}

export function addCommands(program: Command): void {
  const platforms = program
    .command("platforms")
    .description("connect a learning management system (LMS) through LTI 1.3");

  platforms
    .command("list", { isDefault: true })
    .description("list the registered LMS platforms")
    .action(async (_flags: unknown, command: Command) => {
      const data = await withDatabase(listPlatforms);
      await printResult(command, { data }, () => formatPlatforms(data));
    });

  platforms
    .command("invite <name> <address>")
    .description("print a registration URL to enter in the LMS at this address")
    .option("--bank <slug>", "a bank that the LMS may use; repeat the flag for more banks", collectValues)
    .action(async (name: string, address: string, { bank: banks = [] }: { bank?: string[] }, command: Command) => {
      const { publicUrl, host, port } = readSettings(process.env);
      const url = await withDatabase((db) =>
        invitePlatform(db, publicUrl ?? `http://${host}:${port}`, parse(invitationSchema, { name, address, banks })),
      );
      await printResult(command, { url }, () => [url]);
    });

  platforms
    .command("create <json>")
    .description("register a platform by hand, from JSON text or a JSON file")
    .action(async (json: string, _flags: unknown, command: Command) => {
      const fields = parse(newPlatformSchema, await readJsonInput(json));
      const platform = await withDatabase((db) => createPlatform(db, fields));
      await printResult(command, platform, () => formatPlatforms([platform]));
    });

  platforms
    .command("change <id> <json>")
    .description('change the settings of a platform, for example {"banks": ["science"]}')
    .action(async (id: string, json: string, _flags: unknown, command: Command) => {
      const change = parse(platformChangeSchema, await readJsonInput(json));
      const platform = await withDatabase((db) => changePlatform(db, id, change));
      await printResult(command, platform, () => formatPlatforms([platform]));
    });

  platforms
    .command("rotate-key")
    .description("create a new key for signing the messages that Quizmint sends to an LMS")
    .option("--revoke", "withdraw the earlier keys immediately, instead of after one day", false)
    .action(async (flags: { revoke: boolean }, command: Command) => {
      const key = await withDatabase((db) => rotateKey(db, flags));
      await printResult(command, key, () => [`The id of the new signing key is ${key.kid}.`]);
    });
}

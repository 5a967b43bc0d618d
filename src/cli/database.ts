// Commands use the database directly, so they work the same with and without a running server.
import { constants, userInfo } from "node:os";
import { setFlagsFromString } from "node:v8";
import { findBank, getBank, slugOfFile, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { openDatabase } from "../db/open.js";
import { getBankOfCode } from "../ledger/questionnaire.js";
import { readSettings } from "../settings.js";
import { finishUpgrades } from "../upgrades/finish.js";

export async function withDatabase<T>(
  work: (db: Db) => Promise<T>,
  setUp?: Parameters<typeof openDatabase>[1],
): Promise<T> {
  // Stop V8 from optimising Prisma's WebAssembly: that takes 40 MB, and more time than it saves in one command.
  setFlagsFromString("--liftoff-only");
  const opening = openDatabase(readSettings(process.env), setUp);
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= opening.then((database) => database.close()));
  // An interrupted command rolls back, and still stops the embedded server if nobody else uses it.
  const interrupt = (signal: "SIGINT" | "SIGTERM") => {
    const exit = () => process.exit(128 + constants.signals[signal]);
    close().then(exit, exit);
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  const { db } = await opening;
  try {
    await finishUpgrades(db);
    return await work(db);
  } finally {
    await close();
  }
}

/** A bank may be named by its slug, or by the file that it was imported from. */
export async function getBankByName(db: Db, name: string): Promise<Bank> {
  return (await findBank(db, slugOfFile(name))) ?? getBank(db, name);
}

export function withBank<T>(name: string, work: (db: Db, bank: Bank) => Promise<T>): Promise<T> {
  return withDatabase(async (db) => work(db, await getBankByName(db, name)));
}

/** Like `withBank`, but `name` may also be a questionnaire's code. Then `work` gets that code and its bank. */
export function withBankOrCode<T>(name: string, work: (db: Db, bank: Bank, code?: string) => Promise<T>): Promise<T> {
  return withDatabase(async (db) => {
    const bank = await findBank(db, slugOfFile(name));
    if (!bank && /^\w{4}-\w{4}-\w{4}|^[\dOo]\w{11}$/.test(name)) return work(db, await getBankOfCode(db, name), name);
    return work(db, bank ?? (await getBank(db, name)));
  });
}

/** Returns the name that the ledger records for the person who runs the command. */
export function getActorName(): string {
  try {
    return `${userInfo().username} (command line)`;
  } catch {
    // In a container, the user may have a numeric id but no name.
    return "command line";
  }
}

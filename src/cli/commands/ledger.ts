import { Option, type Command } from "commander";
import { allPages } from "../../db/page.js";
import type { Questionnaire } from "../../ledger/entry.js";
import { eraseCandidate, erasureSchema } from "../../ledger/erase.js";
import { exportLedger, listQuestionnaires } from "../../ledger/list.js";
import { getBankOfCode, voidingSchema, voidQuestionnaire } from "../../ledger/questionnaire.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { actor, withBank, withDatabase } from "../database.js";
import { describeEntry } from "../describe.js";
import { filterOfFlags, withFilterFlags } from "../filter.js";
import { keepMemoryLow, show, showPages } from "../output.js";
import { table, write } from "../terminal.js";

function tableOf(entries: Questionnaire[]): string[] {
  const stateOf = ({ voided, registered }: Questionnaire) => (voided ? "void" : registered ? "registered" : "issued");
  return table(
    ["CODE", "STATE", "AT", "EXAM", "CANDIDATE", "BY"],
    entries.map((entry) => [
      entry.code,
      stateOf(entry),
      entry.issuedAt,
      entry.exam ?? "-",
      entry.candidate ?? "-",
      entry.issuedBy,
    ]),
  );
}

export function addCommands(program: Command): void {
  const listing = program
    .command("ledger <bank>")
    .description("list or export what a bank has issued, oldest first")
    .addOption(new Option("--csv", "print CSV, with the index and the questions of each").conflicts("json"));
  withFilterFlags(listing).action(async (name: string, { csv, ...flags }: { csv?: boolean }, command: Command) => {
    const filter = filterOfFlags(flags);
    keepMemoryLow();
    await withBank(name, async (db, bank) => {
      if (csv) for await (const piece of exportLedger(db, bank, filter)) await write(piece);
      else {
        const pages = allPages((page) => listQuestionnaires(db, bank, { ...filter, ...page }));
        await showPages(command, pages, tableOf, "No questionnaires.");
      }
    });
  });

  program
    .command("erase <bank> <candidate>")
    .description("remove a candidate's name and answers for good; their sets stay issued")
    .action(async (name: string, candidate: string, _flags: unknown, command: Command) => {
      const erased = await withBank(name, (db, bank) => eraseCandidate(db, bank, parse(erasureSchema, { candidate })));
      await show(command, erased, () => [
        `Erased the name from ${plural(erased.questionnaires, "questionnaire")}, and ${plural(erased.responses, "response")}.`,
      ]);
    });

  program
    .command("void")
    .description("mark a questionnaire as not to be used; its set stays issued")
    .argument("<code>")
    .option("--reason <text>", "why, for the ledger")
    .action(async (code: string, flags: object, command: Command) => {
      const voiding = parse(voidingSchema, flags);
      const entry = await withDatabase(async (db) =>
        voidQuestionnaire(db, await getBankOfCode(db, code), code, voiding, actor()),
      );
      await show(command, entry, () => ["Void.", ...describeEntry(entry)]);
    });
}

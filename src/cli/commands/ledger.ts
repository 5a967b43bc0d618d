import { Option, type Command } from "commander";
import { allPages } from "../../db/page.js";
import type { Questionnaire } from "../../ledger/entry.js";
import { eraseCandidate, erasureSchema } from "../../ledger/erase.js";
import { exportLedger, listQuestionnaires } from "../../ledger/list.js";
import { getBankOfCode, voidingSchema, voidQuestionnaire } from "../../ledger/questionnaire.js";
import { labelCandidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { candidateEmailOption, candidateIdOption } from "../candidate-flags.js";
import { getActorName, withBank, withDatabase } from "../database.js";
import { describeEntry } from "../describe.js";
import { addFilterFlags, parseLedgerFilter } from "../filter-flags.js";
import { limitHeapGrowth, printPages, printResult } from "../output.js";
import { formatTable, printNote, write } from "../terminal.js";

function formatEntries(entries: Questionnaire[]): string[] {
  const describeState = ({ voided, registered }: Questionnaire) =>
    voided ? "void" : registered ? "registered" : "issued";
  return formatTable(
    ["CODE", "STATE", "AT", "EXAM", "CANDIDATE", "BY"],
    entries.map((entry) => [
      entry.code,
      describeState(entry),
      entry.issuedAt,
      entry.exam ?? "-",
      labelCandidate(entry) ?? "-",
      entry.issuedBy,
    ]),
  );
}

export function addCommands(program: Command): void {
  const ledgerCommand = program
    .command("ledger <bank>")
    .description("list or export the questionnaires that a bank has issued, oldest first")
    .addOption(
      new Option("--csv", "print CSV, with the index and the question ids of each questionnaire").conflicts("json"),
    );
  addFilterFlags(ledgerCommand).action(async (name: string, { csv, ...flags }: { csv?: boolean }, command: Command) => {
    const filter = parseLedgerFilter(flags);
    limitHeapGrowth();
    await withBank(name, async (db, bank) => {
      if (csv) for await (const chunk of exportLedger(db, bank, filter)) await write(chunk);
      else {
        const pages = allPages((page) => listQuestionnaires(db, bank, { ...filter, ...page }));
        await printPages(command, pages, formatEntries, "No questionnaires were found.");
      }
    });
  });

  program
    .command("erase <bank> [candidate]")
    .description("permanently remove a candidate's name, id, email and answers; their sets of questions stay issued")
    .addOption(candidateIdOption())
    .addOption(candidateEmailOption())
    .addOption(
      new Option(
        "--namesakes <which>",
        "if several candidates match: erase all, or the papers that have only the name",
      ).choices(["all", "name-only"]),
    )
    .action(async (name: string, candidate: string | undefined, flags: object, command: Command) => {
      const erasure = parse(erasureSchema, { candidate, ...flags });
      const erased = await withBank(name, (db, bank) => eraseCandidate(db, bank, erasure));
      for (const note of erased.notes ?? []) printNote(`note: ${note}`);
      await printResult(command, erased, () => [
        `Erased the candidate's name from ${plural(erased.questionnaires, "questionnaire")}, and deleted ${plural(erased.responses, "response")}.`,
      ]);
    });

  program
    .command("void")
    .description("cancel a questionnaire so that it is not used; its set of questions stays issued")
    .argument("<code>")
    .option("--reason <text>", "the reason, which is recorded in the ledger")
    .action(async (code: string, flags: object, command: Command) => {
      const voiding = parse(voidingSchema, flags);
      const entry = await withDatabase(async (db) =>
        voidQuestionnaire(db, await getBankOfCode(db, code), code, voiding, getActorName()),
      );
      await printResult(command, entry, () => ["The questionnaire is void.", ...describeEntry(entry)]);
    });
}

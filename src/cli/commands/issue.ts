import type { Command } from "commander";
import { statSync } from "node:fs";
import { z } from "zod";
import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { capacityQuerySchema, getCapacity } from "../../exams/capacity.js";
import { issueInBatches } from "../../issuing/issue-in-batches.js";
import { issue } from "../../issuing/issue.js";
import { orderSchema, SEARCH_SECONDS, type Order } from "../../issuing/order.js";
import type { Questionnaire } from "../../ledger/entry.js";
import { withoutFileBanks, withSetsOfOtherFiles } from "../../ledger/file-banks.js";
import { selectPapersByCode } from "../../ledger/select-papers.js";
import { LIMITS } from "../../limits.js";
import { labelCandidate, type Candidate } from "../../requests/candidate.js";
import { flagSchema, parse, slugSchema } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { candidateEmailOption, candidateIdOption, readCandidateFlags } from "../candidate-flags.js";
import { addClassListFlags, readCandidatesFile } from "../class-list-flags.js";
import { getActorName, withBank, withDatabase } from "../database.js";
import { collectValues, parseWholeNumber } from "../input.js";
import { printPages, printResult } from "../output.js";
import { createProgressReporter, formatTable, printNote } from "../terminal.js";
import {
  addImportFlags,
  prepareImport,
  printFindings,
  summariseImport,
  warnOfOtherBanks,
  type ImportFlags,
} from "./import.js";
import { addPrintFlags, prepareFolder } from "./print.js";

type IssueFlags = Omit<Order, "candidates" | "matchByName"> & {
  candidates?: string;
  candidate?: string[];
  candidateId?: string;
  candidateEmail?: string;
  matchByName?: string;
  out?: string;
  bank?: string;
};

const MAX_COUNT = 100_000_000;
/** Larger batches are a little faster, but take more memory. */
const BATCH_SIZE = 1000;

function addSizeOrExamFlags(command: Command): Command {
  return command
    .option(
      "-s, --size <number>",
      "the number of questions on each paper, picked from the whole bank",
      parseWholeNumber,
    )
    .option("-e, --exam <slug>", "the saved exam to use instead of --size")
    .hook("preAction", () => {
      const { size, exam } = command.opts<Order>();
      if ((size === undefined) === (exam === undefined)) command.error("error: give either --size or --exam");
    });
}

export function addCommands(program: Command): void {
  const issueCommand = program
    .command("issue")
    .description("issue questionnaires whose sets were never issued before")
    .argument("<bank>", "a bank, or a file of questions to import first");
  addSizeOrExamFlags(issueCommand)
    .option(
      "-n, --count <number>",
      "how many questionnaires to issue (default: 1, or one for each candidate)",
      parseWholeNumber,
    )
    .option(
      "--candidates <file>",
      "a class list: one name on each line, or a table; to check it first, run quizmint class-list",
    )
    .option("--candidate <name>", "the name of one candidate; repeat the flag for more candidates", collectValues)
    .addOption(candidateIdOption())
    .addOption(candidateEmailOption())
    .option(
      "--match-by-name <true|false>",
      "whether an earlier paper is a candidate's if it has their name, and no id says so",
    )
    .option("-o, --out <folder>", "write the papers, their answer keys and a response sheet to this folder")
    .option(
      "--time-limit <seconds>",
      `how long to search for papers that meet the exam's rules (default: ${SEARCH_SECONDS})`,
      Number,
    );
  addClassListFlags(addImportFlags(addPrintFlags(issueCommand)), { isPrefixed: true });
  issueCommand.action(async (source: string, flags: IssueFlags, command: Command) => {
    const bankFile = isFile(source) ? source : undefined;
    const list =
      flags.candidates === undefined ? undefined : await readCandidatesFile(flags.candidates, flags, bankFile);
    const orders = readOrders(flags, list?.candidates);
    const writeFolder = flags.out === undefined ? undefined : prepareFolder(flags.out, flags);
    const issueFrom = (db: Db, bank: Bank, among?: string[]) =>
      orders.length > 1
        ? issueSeveralOrders(command, db, bank, orders, among)
        : issueSingleOrder(command, db, bank, orders[0]!, among, writeFolder);
    await (bankFile === undefined
      ? withBank(source, issueFrom)
      : withImportedFile(bankFile, list?.bankFlags ?? flags, issueFrom));
  });

  const capacityCommand = program
    .command("capacity")
    .description("count the possible, issued and remaining sets of questions for a paper size or an exam")
    .argument("<bank>");
  addSizeOrExamFlags(capacityCommand).action(async (name: string, flags: object, command: Command) => {
    const target = parse(capacityQuerySchema, flags);
    const capacity = await withBank(name, (db, bank) => getCapacity(db, bank, target));
    const formatLine = (label: "total" | "issued" | "remaining", prefix = "") =>
      label.padEnd(11) + prefix + formatNumber(BigInt(capacity[label]));
    await printResult(command, capacity, () => [
      formatLine("total"),
      formatLine("issued"),
      formatLine("remaining", capacity.upperBound ? "at most " : ""),
    ]);
  });
}

async function issueSingleOrder(
  command: Command,
  db: Db,
  bank: Bank,
  order: Order,
  among: string[] | undefined,
  writeFolder: ReturnType<typeof prepareFolder> | undefined,
): Promise<void> {
  const options = { actor: getActorName(), among, onProgress: createProgressReporter("Drawing questionnaire") };
  const { reply, issued, reused, notes } = await issue(db, bank, order, options);
  for (const note of notes) printNote(`note: ${note}`);
  await printResult(command, reply, () => formatQuestionnaires(reply.data, !writeFolder));
  const retakes =
    reused.length > 0 ? ` ${plural(reused.length, "earlier questionnaire")} will be used again, for retakes.` : "";
  const selection = reused.length > 0 ? `--exam ${order.exam!}` : `--batch ${issued[0]!.code}`;
  printNote(
    `Issued ${plural(issued.length, "questionnaire")}.${retakes} To print them${writeFolder ? " again" : ""}: quizmint print ${bank.slug} ${selection} --out FOLDER`,
  );
  if (!writeFolder) return;
  const codes = reply.data.map(({ code }) => code);
  const files = await writeFolder(db, bank, await selectPapersByCode(db, bank, codes));
  const sheet = files.find((file) => file.endsWith("responses.csv"))!;
  printNote(
    `Wrote ${files.join(", ")}.\nAfter the exam, enter the candidates' answers in the response sheet, and then run: quizmint mark ${sheet}`,
  );
}

/** Prints each batch as soon as it is committed, so that memory use does not grow with the count. */
function issueSeveralOrders(
  command: Command,
  db: Db,
  bank: Bank,
  orders: Order[],
  among: string[] | undefined,
): Promise<void> {
  const options = { actor: getActorName(), among, onProgress: createProgressReporter("Issuing questionnaire") };
  async function* pages(): AsyncGenerator<Questionnaire[]> {
    for await (const { reply, notes } of issueInBatches(db, bank, orders, options)) {
      for (const note of notes) printNote(`note: ${note}`);
      yield reply.data;
    }
  }
  return printPages(command, pages(), (page) => formatQuestionnaires(page, true), "");
}

function formatQuestionnaires(issued: readonly Questionnaire[], withQuestions: boolean): string[] {
  return formatTable(
    ["CODE", "CANDIDATE", "QUESTIONS"],
    issued.map((paper) => [paper.code, labelCandidate(paper), withQuestions ? paper.questionIds.join(" ") : ""]),
  );
}

/** Turns the flags into one order, or into several when the count is over the limit for one request. */
function readOrders(
  { size, exam, count, timeLimit, out, ...flags }: IssueFlags,
  listed: Candidate[] | undefined,
): Order[] {
  const candidate = readCandidateFlags(flags);
  const { matchByName } = parse(z.object({ matchByName: flagSchema.optional() }), flags);
  const candidates = (listed ?? candidate) && [...(listed ?? []), ...(candidate ?? [])];
  const total = count ?? candidates?.length ?? 1;
  const isSingleOrder =
    total <= LIMITS.questionnairesPerRequest || out !== undefined || total !== (candidates?.length ?? total);
  if (isSingleOrder) return [parse(orderSchema, { size, exam, count, timeLimit, matchByName, candidates })];
  parse(z.object({ count: z.int().max(MAX_COUNT) }), { count: total });
  return Array.from({ length: Math.ceil(total / BATCH_SIZE) }, (_, batch) =>
    parse(orderSchema, {
      size,
      exam,
      timeLimit,
      matchByName,
      count: Math.min(BATCH_SIZE, total - batch * BATCH_SIZE),
      candidates: candidates?.slice(batch * BATCH_SIZE, (batch + 1) * BATCH_SIZE),
    }),
  );
}

function isFile(source: string): boolean {
  return !slugSchema.safeParse(source).success || statSync(source, { throwIfNoEntry: false })?.isFile() === true;
}

/**
 * Imports the file, and calls `work` with the ids of the file's questions. The bank may contain other questions too,
 * such as rows that were later deleted from the file, and --size must draw only from the file.
 */
async function withImportedFile(
  file: string,
  flags: ImportFlags,
  work: (db: Db, bank: Bank, among: string[]) => Promise<void>,
): Promise<void> {
  const runImport = await prepareImport(file, flags);
  await withDatabase(async (db) => {
    const { bank, report, questionIds } = await runImport(db);
    printFindings(report);
    printNote(summariseImport(bank.slug, report));
    if (flags.bank !== undefined) {
      warnOfOtherBanks(bank.slug, report);
      return work(db, bank, questionIds);
    }
    const otherBanks = await withoutFileBanks(db, report.otherBanks);
    warnOfOtherBanks(bank.slug, { ...report, otherBanks });
    const context = {
      actor: getActorName(),
      onProgress: createProgressReporter("Reading earlier questionnaire"),
      onTakeover: ({ slug }: Bank, count: number) =>
        printNote(
          `note: The bank ${slug} has issued ${plural(count, "set")} of these questions, which will not be repeated.`,
        ),
    };
    await withSetsOfOtherFiles(db, bank, context, (current) => work(db, current, questionIds));
  });
}

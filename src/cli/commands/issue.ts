import { statSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import { z } from "zod";
import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { capacityQuerySchema, getCapacity } from "../../exams/capacity.js";
import { readClassList } from "../../formats/class-list.js";
import { issueInBatches } from "../../issuing/issue-in-batches.js";
import { issue } from "../../issuing/issue.js";
import { orderSchema, SEARCH_SECONDS, type Order } from "../../issuing/order.js";
import type { Questionnaire } from "../../ledger/entry.js";
import { papersOfCodes } from "../../ledger/papers.js";
import { LIMITS } from "../../limits.js";
import { parse, slugSchema } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { actor, withBank, withDatabase } from "../database.js";
import { collect, readInput, wholeNumber } from "../input.js";
import { show, showPages } from "../output.js";
import { printNote, progress, table } from "../terminal.js";
import { prepareImport, printFindings, summarise, withImportFlags } from "./import.js";
import { prepareFolder, withPrintFlags } from "./print.js";

type IssueFlags = Omit<Order, "candidates"> & { candidates?: string; candidate?: string[]; out?: string };

const MAX_COUNT = 100_000_000;
/** Larger batches are a little faster, but take more memory. */
const BATCH_SIZE = 1000;

function withTargetFlags(command: Command): Command {
  return command
    .option("-s, --size <number>", "this many questions from the whole bank", wholeNumber)
    .option("-e, --exam <slug>", "a saved exam")
    .hook("preAction", () => {
      const { size, exam } = command.opts<Order>();
      if ((size === undefined) === (exam === undefined)) command.error("error: give either --size or --exam");
    });
}

export function addCommands(program: Command): void {
  const issuing = program
    .command("issue")
    .description("issue questionnaires whose sets were never issued before")
    .argument("<bank>", "a bank, or a file of questions to import first");
  withTargetFlags(issuing)
    .option("-n, --count <number>", "how many (default: 1, or one for each candidate)", wholeNumber)
    .option("--candidates <file>", "a class list: one name a line, or a table with a column of names")
    .option("--candidate <name>", "one candidate; may be repeated", collect)
    .option("-o, --out <folder>", "write the papers, their keys and a response sheet here")
    .option("--time-limit <seconds>", `for the search under an exam's rules (default: ${SEARCH_SECONDS})`, Number);
  withImportFlags(withPrintFlags(issuing)).action(async (source: string, flags: IssueFlags, command: Command) => {
    const orders = await readOrders(flags);
    const fillFolder = flags.out === undefined ? undefined : prepareFolder(flags.out, flags);
    const issueFrom = (db: Db, bank: Bank, among?: string[]) =>
      orders.length > 1
        ? issueMany(command, db, bank, orders, among)
        : issueOne(command, db, bank, orders[0]!, among, fillFolder);
    await (isFile(source) ? withImported(source, flags, issueFrom) : withBank(source, issueFrom));
  });

  const counting = program.command("capacity").description("count the sets of a size or an exam").argument("<bank>");
  withTargetFlags(counting).action(async (name: string, flags: object, command: Command) => {
    const target = parse(capacityQuerySchema, flags);
    const capacity = await withBank(name, (db, bank) => getCapacity(db, bank, target));
    const line = (label: "total" | "issued" | "remaining", prefix = "") =>
      label.padEnd(11) + prefix + formatNumber(BigInt(capacity[label]));
    await show(command, capacity, () => [
      line("total"),
      line("issued"),
      line("remaining", capacity.upperBound ? "at most " : ""),
    ]);
  });
}

async function issueOne(
  command: Command,
  db: Db,
  bank: Bank,
  order: Order,
  among: string[] | undefined,
  fillFolder: ReturnType<typeof prepareFolder> | undefined,
): Promise<void> {
  const options = { actor: actor(), among, onProgress: progress("Drawing questionnaire") };
  const { reply, issued, reused, notes } = await issue(db, bank, order, options);
  for (const note of notes) printNote(`note: ${note}`);
  await show(command, reply, () => tableOf(reply.data, !fillFolder));
  const retakes =
    reused.length > 0 ? ` ${plural(reused.length, "earlier questionnaire")} will be used again, for retakes.` : "";
  const selection = reused.length > 0 ? `--exam ${order.exam!}` : `--batch ${issued[0]!.code}`;
  printNote(
    `Issued ${plural(issued.length, "questionnaire")}.${retakes} To print them${fillFolder ? " again" : ""}: quizmint print ${bank.slug} ${selection} --out FOLDER`,
  );
  if (!fillFolder) return;
  const codes = reply.data.map(({ code }) => code);
  const files = await fillFolder(db, bank, await papersOfCodes(db, bank, codes));
  const sheet = files.find((file) => file.endsWith("responses.csv"))!;
  printNote(`Wrote ${files.join(", ")}.\nFill in the responses, and then run: quizmint mark ${sheet}`);
}

/** Prints each batch as soon as it is committed, so that memory stays flat. */
function issueMany(command: Command, db: Db, bank: Bank, orders: Order[], among: string[] | undefined): Promise<void> {
  const options = { actor: actor(), among, onProgress: progress("Issuing questionnaire") };
  async function* pages(): AsyncGenerator<Questionnaire[]> {
    for await (const { reply, notes } of issueInBatches(db, bank, orders, options)) {
      for (const note of notes) printNote(`note: ${note}`);
      yield reply.data;
    }
  }
  return showPages(command, pages(), (page) => tableOf(page, true), "");
}

function tableOf(issued: readonly Questionnaire[], withQuestions: boolean): string[] {
  return table(
    ["CODE", "CANDIDATE", "QUESTIONS"],
    issued.map(({ code, candidate, questionIds }) => [code, candidate, withQuestions ? questionIds.join(" ") : ""]),
  );
}

/** One order or, beyond what one may hold, several. */
async function readOrders({
  size,
  exam,
  count,
  timeLimit,
  candidate,
  candidates: list,
  out,
}: IssueFlags): Promise<Order[]> {
  const listed = list === undefined ? undefined : await readClassList(basename(list), await readInput(list));
  const candidates = (listed ?? candidate) && [...(listed ?? []), ...(candidate ?? [])];
  const total = count ?? candidates?.length ?? 1;
  const isOne =
    total <= LIMITS.questionnairesPerRequest || out !== undefined || total !== (candidates?.length ?? total);
  if (isOne) return [parse(orderSchema, { size, exam, count, timeLimit, candidates })];
  parse(z.object({ count: z.int().max(MAX_COUNT) }), { count: total });
  return Array.from({ length: Math.ceil(total / BATCH_SIZE) }, (_, batch) =>
    parse(orderSchema, {
      size,
      exam,
      timeLimit,
      count: Math.min(BATCH_SIZE, total - batch * BATCH_SIZE),
      candidates: candidates?.slice(batch * BATCH_SIZE, (batch + 1) * BATCH_SIZE),
    }),
  );
}

function isFile(source: string): boolean {
  return !slugSchema.safeParse(source).success || statSync(source, { throwIfNoEntry: false })?.isFile() === true;
}

/** The bank may hold more than the file does, such as rows that were deleted since. A size draws from the file alone. */
async function withImported<T>(
  file: string,
  flags: IssueFlags,
  work: (db: Db, bank: Bank, among: string[]) => Promise<T>,
) {
  const runImport = await prepareImport(file, flags);
  return withDatabase(async (db) => {
    const { bank, report, questionIds } = await runImport(db);
    printFindings(report);
    printNote(summarise(bank.slug, report));
    return work(db, bank, questionIds);
  });
}

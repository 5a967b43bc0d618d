import { Option, type Command } from "commander";
import type { Bank } from "../../banks/banks.js";
import { readPastedIds } from "../../banks/question-ids.js";
import type { Db } from "../../db/client.js";
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { checkCode, checkIndex, checkQuestions, questionIdsSchema, type Verdict } from "../../ledger/check.js";
import { closestCountSchema } from "../../ledger/closest.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { actor, withBank, withDatabase } from "../database.js";
import { describeEntry } from "../describe.js";
import { wholeNumber } from "../input.js";
import { show } from "../output.js";
import { table } from "../terminal.js";

interface CheckFlags {
  index?: string;
  code?: string;
  closest?: number;
}

function check(
  command: Command,
  name: string | undefined,
  ids: string[],
  { index, code, ...flags }: CheckFlags,
): Promise<Verdict> {
  const closest = parse(closestCountSchema.optional(), flags.closest, "--closest");
  const ways = [ids[0], index, code].filter((given) => given !== undefined).length;
  const typed = code ?? (ways === 0 && name !== undefined && /^[\w -]{12,}$/.test(name) ? name : undefined);
  if (typed !== undefined && ways <= 1)
    return withDatabase(async (db) => checkCode(db, await getBankOfCode(db, typed), typed, closest));
  if (name === undefined || ways !== 1)
    command.error("error: give a code, a bank and question ids, or a bank and --index");
  if (index !== undefined) return withBank(name, (db, bank) => checkIndex(db, bank, index, closest));
  return withBank(name, async (db, bank) => {
    const questionIds = parse(questionIdsSchema, await readIds(db, bank, ids), "the list of ids");
    return checkQuestions(db, bank, questionIds, closest);
  });
}

/** The ids may be separate arguments, or pasted as one. */
const readIds = async (db: Db, bank: Bank, given: string[]) =>
  given.length === 1 ? readPastedIds(db, bank, given[0]!) : given;

function describeVerdict({ questionnaire, index, questionIds, closest, holdingAll = 0 }: Verdict): string[] {
  const verdict = questionnaire
    ? ["Issued.", ...describeEntry(questionnaire)]
    : ["Not issued.", `  Index       ${index}`, `  Questions   ${questionIds.join(" ")}`];
  if (!closest) return verdict;
  const rows = closest.map(({ shared, questionnaire: { code, candidate } }) => [
    code,
    candidate,
    `${shared.length} of ${questionIds.length}`,
    shared.join(" "),
  ]);
  return [
    ...verdict,
    "",
    `All of these questions are in ${plural(holdingAll, "questionnaire")}.`,
    ...table(["CODE", "CANDIDATE", "SHARED", "QUESTIONS"], rows),
  ];
}

export function addCommands(program: Command): void {
  program
    .command("check")
    .description("tell whether a set was issued, by its question ids, its index or its code")
    .argument("[bank]", "a bank, or a code by itself")
    .argument("[ids...]", "question ids, in any order")
    .option("--index <digits>", "the set's index")
    .option("--code <code>", "a questionnaire's code")
    .addOption(
      new Option("--closest [number]", "also list the most similar questionnaires; the ids may be a part of a paper")
        .preset("10")
        .argParser(wholeNumber),
    )
    .action(async (name: string | undefined, ids: string[], flags: CheckFlags, command: Command) => {
      const verdict = await check(command, name, ids, flags);
      await show(command, verdict, () => describeVerdict(verdict));
    });

  program
    .command("register")
    .description("enter a paper that was made elsewhere, so that its set is never issued")
    .argument("<bank>")
    .argument("<ids...>", "question ids, in the order of the paper")
    .option("--candidate <name>", "who had it")
    .option("-e, --exam <slug>", "the exam to file it under")
    .action(async (name: string, ids: string[], flags: object, command: Command) => {
      const entry = await withBank(name, async (db, bank) => {
        const registration = parse(registrationSchema, { ...flags, questionIds: await readIds(db, bank, ids) });
        return registerPaper(db, bank, registration, actor());
      });
      await show(command, entry, () => ["Registered.", ...describeEntry(entry)]);
    });
}

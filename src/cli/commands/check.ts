import type { Command } from "commander";
import { checkCode, checkIndex, checkQuestions, questionIdsSchema, type Verdict } from "../../ledger/check.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { registerPaper, registrationSchema } from "../../ledger/register.js";
import { parse } from "../../validation.js";
import { actor, withBank, withDatabase } from "../database.js";
import { describeEntry } from "../describe.js";
import { splitIds } from "../input.js";
import { show } from "../output.js";

interface CheckFlags {
  index?: string;
  code?: string;
}

function check(
  command: Command,
  name: string | undefined,
  ids: string[],
  { index, code }: CheckFlags,
): Promise<Verdict> {
  const ways = [ids[0], index, code].filter((given) => given !== undefined).length;
  const typed = code ?? (ways === 0 && name !== undefined && /^[\w -]{12,}$/.test(name) ? name : undefined);
  if (typed !== undefined && ways <= 1)
    return withDatabase(async (db) => checkCode(db, await getBankOfCode(db, typed), typed));
  if (name === undefined || ways !== 1)
    command.error("error: give a code, a bank and question ids, or a bank and --index");
  if (index !== undefined) return withBank(name, (db, bank) => checkIndex(db, bank, index));
  const questionIds = parse(questionIdsSchema, splitIds(ids), "the list of ids");
  return withBank(name, (db, bank) => checkQuestions(db, bank, questionIds));
}

export function addCheckCommands(program: Command): void {
  program
    .command("check")
    .description("tell whether a set was issued, by its question ids, its index or its code")
    .argument("[bank]", "a bank, or a code by itself")
    .argument("[ids...]", "question ids, in any order")
    .option("--index <digits>", "the set's index")
    .option("--code <code>", "a questionnaire's code")
    .action(async (name: string | undefined, ids: string[], flags: CheckFlags, command: Command) => {
      const verdict = await check(command, name, ids, flags);
      await show(command, verdict, () =>
        verdict.questionnaire
          ? ["Issued.", ...describeEntry(verdict.questionnaire)]
          : ["Not issued.", `  Index       ${verdict.index}`, `  Questions   ${verdict.questionIds.join(" ")}`],
      );
    });

  program
    .command("register")
    .description("enter a paper that was made elsewhere, so that its set is never issued")
    .argument("<bank>")
    .argument("<ids...>", "question ids, in the order of the paper")
    .option("--candidate <name>", "who had it")
    .option("-e, --exam <slug>", "the exam to file it under")
    .action(async (name: string, ids: string[], flags: object, command: Command) => {
      const registration = parse(registrationSchema, { ...flags, questionIds: splitIds(ids) });
      const entry = await withBank(name, (db, bank) => registerPaper(db, bank, registration, actor()));
      await show(command, entry, () => ["Registered.", ...describeEntry(entry)]);
    });
}

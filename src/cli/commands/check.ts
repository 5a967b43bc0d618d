import { Option, type Command } from "commander";
import type { Bank } from "../../banks/banks.js";
import { readPastedIds } from "../../banks/question-ids.js";
import type { Db } from "../../db/client.js";
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { checkCode, checkIndex, checkQuestions, questionIdsSchema, type Verdict } from "../../ledger/check.js";
import { closestCountSchema } from "../../ledger/closest.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { joinCandidateFields, labelCandidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { candidateEmailOption, candidateIdOption } from "../candidate-flags.js";
import { getActorName, withBank, withDatabase } from "../database.js";
import { describeEntry } from "../describe.js";
import { parseWholeNumber } from "../input.js";
import { printResult } from "../output.js";
import { formatTable } from "../terminal.js";

interface CheckFlags {
  index?: string;
  code?: string;
  closest?: number;
}

function runCheck(
  command: Command,
  name: string | undefined,
  ids: string[],
  { index, code, ...flags }: CheckFlags,
): Promise<Verdict> {
  const closest = parse(closestCountSchema.optional(), flags.closest, "--closest");
  const inputCount = [ids[0], index, code].filter((given) => given !== undefined).length;
  const typedCode = code ?? (inputCount === 0 && name !== undefined && /^[\w -]{12,}$/.test(name) ? name : undefined);
  if (typedCode !== undefined && inputCount <= 1)
    return withDatabase(async (db) => checkCode(db, await getBankOfCode(db, typedCode), typedCode, closest));
  if (name === undefined || inputCount !== 1)
    command.error("error: give exactly one of these: a code; a bank and question ids; or a bank and --index");
  if (index !== undefined) return withBank(name, (db, bank) => checkIndex(db, bank, index, closest));
  return withBank(name, async (db, bank) => {
    const questionIds = parse(questionIdsSchema, await readIds(db, bank, ids), "the list of ids");
    return checkQuestions(db, bank, questionIds, closest);
  });
}

/** The ids may be separate arguments, or one pasted list such as "q1,q2,q3". */
const readIds = async (db: Db, bank: Bank, given: string[]) =>
  given.length === 1 ? readPastedIds(db, bank, given[0]!) : given;

function describeVerdict({ questionnaire, index, questionIds, closest, holdingAll = 0 }: Verdict): string[] {
  const verdict = questionnaire
    ? ["Issued.", ...describeEntry(questionnaire)]
    : ["Not issued.", `  Index       ${index}`, `  Questions   ${questionIds.join(" ")}`];
  if (!closest) return verdict;
  const rows = closest.map(({ shared, questionnaire }) => [
    questionnaire.code,
    labelCandidate(questionnaire),
    `${shared.length} of ${questionIds.length}`,
    shared.join(" "),
  ]);
  return [
    ...verdict,
    "",
    `All of these questions are in ${plural(holdingAll, "questionnaire")}.`,
    ...formatTable(["CODE", "CANDIDATE", "SHARED", "QUESTIONS"], rows),
  ];
}

export function addCommands(program: Command): void {
  program
    .command("check")
    .description("check whether a set of questions was issued, by its question ids, its index or its code")
    .argument("[bank]", "a bank, or a questionnaire's code (a code needs no bank)")
    .argument("[ids...]", "question ids, in any order")
    .option("--index <digits>", "the index of the set, which is the number that identifies it in the ledger")
    .option("--code <code>", "a questionnaire's code")
    .addOption(
      new Option(
        "--closest [number]",
        "also list the most similar questionnaires; useful when you know only some questions of a paper",
      )
        .preset("10")
        .argParser(parseWholeNumber),
    )
    .action(async (name: string | undefined, ids: string[], flags: CheckFlags, command: Command) => {
      const verdict = await runCheck(command, name, ids, flags);
      await printResult(command, verdict, () => describeVerdict(verdict));
    });

  program
    .command("register")
    .description("add a paper that was made outside Quizmint to the ledger, so that its set is never issued")
    .argument("<bank>")
    .argument("<ids...>", "question ids, in the order of the paper")
    .option("--candidate <name>", "the candidate who received the paper")
    .addOption(candidateIdOption())
    .addOption(candidateEmailOption())
    .option("-e, --exam <slug>", "the exam that the paper belongs to")
    .action(async (name: string, ids: string[], flags: object, command: Command) => {
      const entry = await withBank(name, async (db, bank) => {
        const registration = parse(registrationSchema, {
          ...joinCandidateFields(flags),
          questionIds: await readIds(db, bank, ids),
        });
        return registerPaper(db, bank, registration, getActorName());
      });
      await printResult(command, entry, () => ["Registered the paper.", ...describeEntry(entry)]);
    });
}

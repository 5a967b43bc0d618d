import type { Command } from "commander";
import { identifyQuestions } from "../../exams/register-document.js";
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { closestCountSchema } from "../../ledger/closest.js";
import { checkText } from "../../ledger/text/check-text.js";
import {
  describeDoubt,
  describeOrder,
  describeProbability,
  explainVerdict,
  headlineOf,
} from "../../ledger/text/describe.js";
import { readDocument } from "../../ledger/text/read-document.js";
import type { TextCheck, TextVerdict } from "../../ledger/text/schemas.js";
import { joinCandidateFields, labelCandidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { quote } from "../../wording.js";
import { candidateEmailOption, candidateIdOption } from "../candidate-flags.js";
import { getActorName, withBank, withDatabase } from "../database.js";
import { describeEntry } from "../describe.js";
import { parseWholeNumber, readInput } from "../input.js";
import { printResult } from "../output.js";
import { formatTable } from "../terminal.js";

const FILE_HELP =
  'a text file, an HTML file, a Word file (.docx) or a PDF with a text layer, or "-" for standard input';

const readText = async (path: string) => readDocument(path === "-" ? "The input" : path, await readInput(path));

function describeVerdict(verdict: TextVerdict): string[] {
  const { bank, questionnaire, questionIds, questions, unplaced, closest } = verdict;
  const inexact = questions.flatMap(({ id, exact, doubt }) => (exact || doubt ? [] : id));
  const notes = [
    ...questions.flatMap((question) => describeDoubt(question) ?? []),
    ...unplaced.map(
      ({ line, text, mayBeQuestion }) =>
        `Line ${line}: ${quote(text)} could not be placed${mayBeQuestion ? ", and may be a question" : ""}.`,
    ),
    ...(inexact.length > 0 ? [`These questions were found with typing errors: ${inexact.join(" ")}`] : []),
  ];
  const rows = closest.map((paper) => [
    paper.questionnaire.code,
    labelCandidate(paper.questionnaire),
    describeProbability(paper),
    `${paper.shared.length} of ${questions.length}`,
    describeOrder(paper),
  ]);
  return [
    `${headlineOf(verdict)}. ${explainVerdict(verdict)}`,
    ...(questionnaire
      ? describeEntry(questionnaire)
      : [`  Bank        ${bank}`, `  Questions   ${questionIds.join(" ")}`]),
    ...notes,
    ...(questionnaire ? [] : formatTable(["CODE", "CANDIDATE", "CHANCE", "SHARED", "IN THE SAME ORDER"], rows)),
  ];
}

function describeCheck({ data }: TextCheck): string[] {
  if (data.length === 0) return ["None of this text is a question of a bank."];
  return data.flatMap((verdict) => ["", ...describeVerdict(verdict)]).slice(1);
}

export function addCommands(program: Command): void {
  program
    .command("check-text")
    .description("check whether a paper was issued, and to whom, by all or part of its text")
    .argument("<file>", FILE_HELP)
    .option("-b, --bank <bank>", "search only this bank")
    .option("--closest <number>", "how many papers to list if the set is not known to be issued", parseWholeNumber)
    .action(async (path: string, { bank: name, ...flags }: { bank?: string; closest?: number }, command: Command) => {
      const closest = parse(closestCountSchema.optional(), flags.closest, "--closest");
      const text = await readText(path);
      const result = await (name === undefined
        ? withDatabase((db) => checkText(db, text, { banks: null, closest }))
        : withBank(name, (db, bank) => checkText(db, text, { banks: [bank.slug], closest })));
      await printResult(command, result, () => describeCheck(result));
    });

  program
    .command("register-text")
    .description("register a paper that was made outside Quizmint, by its text")
    .argument("<bank>")
    .argument("<file>", FILE_HELP)
    .option("--candidate <name>", "the candidate who received the paper")
    .addOption(candidateIdOption())
    .addOption(candidateEmailOption())
    .option("-e, --exam <slug>", "the exam that the paper belongs to")
    .option(
      "--ignore-unplaced",
      "confirm that the text is one paper, and that its unplaced text is no question of the bank",
    )
    .action(
      async (name: string, path: string, { ignoreUnplaced, ...flags }: { ignoreUnplaced?: true }, command: Command) => {
        const text = await readText(path);
        const entry = await withBank(name, async (db, bank) => {
          const questionIds = await identifyQuestions(db, bank, text, ignoreUnplaced);
          return registerPaper(
            db,
            bank,
            parse(registrationSchema, { ...joinCandidateFields(flags), questionIds }),
            getActorName(),
          );
        });
        await printResult(command, entry, () => ["Registered the paper.", ...describeEntry(entry)]);
      },
    );
}

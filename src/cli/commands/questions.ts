import { Option, type Command } from "commander";
import { listNearDuplicates, type NearDuplicate } from "../../banks/near-duplicates.js";
import { findPassage } from "../../banks/passages.js";
import { addQuestion, getQuestion, listQuestions, newQuestionSchema } from "../../banks/questions.js";
import { questionFilterSchema } from "../../banks/search.js";
import { allPages } from "../../db/page.js";
import { reviseQuestion } from "../../editing/revise-question.js";
import { dropQuestion } from "../../marks/drop.js";
import { questionFieldsSchema } from "../../questions/edit.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { listReferenceWarnings } from "../../questions/references.js";
import { describeScoring } from "../../questions/scoring-notes.js";
import { toPlainTextQuestion } from "../../questions/texts.js";
import { parse } from "../../validation.js";
import { plural, shorten } from "../../wording.js";
import { getActorName, withBank } from "../database.js";
import { describePassage, describeQuestion } from "../describe.js";
import { readJsonInput } from "../input.js";
import { printPages, printResult } from "../output.js";
import { addRegradeFlags, formatEditOutcome, readRegradeFlags, type RegradeFlags } from "../score-changes.js";
import { formatTable, printNote } from "../terminal.js";

const FIELDS_HELP = 'the question\'s fields: JSON text, the name of a JSON file, or "-" for standard input';

function formatQuestions(questions: BankQuestion[]): string[] {
  return formatTable(
    ["ID", "TYPE", "TOPIC", "DIFFICULTY", "TEXT"],
    questions
      .map(toPlainTextQuestion)
      .map(({ id, type, topic, difficulty, retired, text }) => [
        id,
        type,
        topic ?? "-",
        difficulty ?? "-",
        (retired ? "(retired) " : "") + shorten(text, 70),
      ]),
  );
}

function formatSimilarPairs(pairs: NearDuplicate[]): string[] {
  const rows = pairs.flatMap(({ score, id, similarTo, texts }) => [
    [score.toFixed(2), similarTo, texts[1]!],
    ["", id, texts[0]!],
  ]);
  return formatTable(["SCORE", "ID", "TEXT"], rows);
}

function warnOfReferences(question: BankQuestion): void {
  for (const warning of listReferenceWarnings(question)) printNote(`warning: ${warning}`);
}

async function runRevision(
  command: Command,
  name: string,
  id: string,
  fields: unknown,
  outcome: string,
  flags: RegradeFlags & { remark?: boolean } = {},
): Promise<void> {
  const edit = parse(questionFieldsSchema, fields, "the question");
  const question = await withBank(name, (db, bank) =>
    reviseQuestion(db, bank, id, edit, { remark: flags.remark, ...readRegradeFlags(flags) }, getActorName()),
  );
  if (!question.retired) warnOfReferences(question);
  for (const note of question.regrade?.notes ?? []) printNote(`note: ${note}`);
  if (question.regrade && flags.remark === undefined)
    printNote("To see which key marks which papers, run: quizmint versions BANK ID");
  await printResult(command, question, () =>
    formatEditOutcome(`${outcome} the question ${question.id}.`, question.regrade, flags.dryRun),
  );
}

export function addCommands(program: Command): void {
  const questions = program.command("questions").description("list, add, revise and retire questions");
  questions
    .command("list <bank>", { isDefault: true })
    .description("list a bank's questions")
    .option("--topic <topic>", "list only questions of this topic")
    .option("--tag <tag>", "list only questions with this tag")
    .option("--passage <id>", "list only questions about this passage")
    .addOption(
      new Option("--retired [yes|no]", "list only retired questions (yes), or only questions in use (no)").preset(
        "yes",
      ),
    )
    .action((name: string, flags: object, command: Command) => {
      const filter = parse(questionFilterSchema, flags);
      return withBank(name, (db, bank) =>
        printPages(
          command,
          allPages((page) => listQuestions(db, bank, { ...filter, ...page })),
          formatQuestions,
          "No questions were found.",
        ),
      );
    });
  questions
    .command("show <bank> <id>")
    .description("print a question with its answer key")
    .action(async (name: string, id: string, _flags: unknown, command: Command) => {
      const { question, passage } = await withBank(name, async (db, bank) => {
        const stored = await getQuestion(db, bank, id);
        return { question: stored, passage: await findPassage(db, bank, stored.passage) };
      });
      await printResult(command, question, () => {
        const shown = presentUnshuffled(question);
        return [
          ...(passage ? [...describePassage(passage), ""] : []),
          ...describeQuestion(`${question.id}:`, shown, describeScoring(shown)),
        ];
      });
    });
  questions
    .command("similar <bank>")
    .description("list pairs of questions that are very similar")
    .action((name: string, _flags: unknown, command: Command) =>
      withBank(name, (db, bank) =>
        printPages(
          command,
          allPages((page) => listNearDuplicates(db, bank, page)),
          formatSimilarPairs,
          "No similar questions were found.",
        ),
      ),
    );
  questions
    .command("add <bank>")
    .description("add one question")
    .argument("<fields>", FIELDS_HELP)
    .action(async (name: string, given: string, _flags: unknown, command: Command) => {
      const fields = parse(newQuestionSchema, await readJsonInput(given), "the question");
      const question = await withBank(name, (db, bank) => addQuestion(db, bank, fields));
      warnOfReferences(question);
      await printResult(command, question, () => [`Added the question ${question.id}.`]);
    });
  addRegradeFlags(questions.command("revise <bank> <id>"))
    .description("change some fields of a question; papers that were already issued keep the old wording")
    .argument("<fields>", FIELDS_HELP)
    .option("--remark", "mark earlier papers again with the new answer key, even if the wording changes too")
    .option("--no-remark", "keep marking earlier papers with the old answer key")
    .action(async (name: string, id: string, given: string, flags: RegradeFlags, command: Command) =>
      runRevision(command, name, id, await readJsonInput(given), "Revised", flags),
    );
  addRegradeFlags(questions.command("drop <bank> <id>"))
    .description("leave a faulty question out of the marks of all papers issued so far, and retire it")
    .option("--credit", "give every candidate full points for the question instead")
    .option("--undo", "count the question in the marks again")
    .action(
      async (
        name: string,
        id: string,
        flags: RegradeFlags & { credit?: boolean; undo?: boolean },
        command: Command,
      ) => {
        const dropped = flags.undo ? null : flags.credit ? "credit" : "remove";
        const outcome = await withBank(name, (db, bank) =>
          dropQuestion(db, bank, id, { dropped, ...readRegradeFlags(flags) }, getActorName()),
        );
        const done = `The question ${id} ${dropped ? "is dropped from" : "counts again on"} ${plural(outcome.papers, "paper")}.`;
        await printResult(command, outcome, () => formatEditOutcome(done, outcome, flags.dryRun));
      },
    );
  questions
    .command("retire <bank> <id>")
    .description("stop using a question on new papers")
    .action((name: string, id: string, _flags: unknown, command: Command) =>
      runRevision(command, name, id, { retired: true }, "Retired"),
    );
  questions
    .command("restore <bank> <id>")
    .description("put a retired question back in use")
    .action((name: string, id: string, _flags: unknown, command: Command) =>
      runRevision(command, name, id, { retired: false }, "Restored"),
    );
}

import { Option, type Command } from "commander";
import { listNearDuplicates, type NearDuplicate } from "../../banks/near-duplicates.js";
import { addQuestion, getQuestion, listQuestions, newQuestionSchema, reviseQuestion } from "../../banks/questions.js";
import { questionFilterSchema } from "../../banks/search.js";
import { allPages } from "../../db/page.js";
import { dropQuestion } from "../../marks/drop.js";
import { countWithEarlierKey } from "../../marks/earlier-keys.js";
import { questionFieldsSchema } from "../../questions/edit.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { inPlainText } from "../../questions/texts.js";
import { parse } from "../../validation.js";
import { plural, shorten } from "../../wording.js";
import { withBank } from "../database.js";
import { describeQuestion } from "../describe.js";
import { readJsonInput } from "../input.js";
import { show, showPages } from "../output.js";
import { printNote, table } from "../terminal.js";

const FIELDS = 'the fields as JSON, a file that holds them, or "-" for standard input';

function tableOf(questions: BankQuestion[]): string[] {
  return table(
    ["ID", "TYPE", "TOPIC", "DIFFICULTY", "TEXT"],
    questions
      .map(inPlainText)
      .map(({ id, type, topic, difficulty, retired, text }) => [
        id,
        type,
        topic ?? "-",
        difficulty ?? "-",
        (retired ? "(retired) " : "") + shorten(text, 70),
      ]),
  );
}

function tableOfPairs(pairs: NearDuplicate[]): string[] {
  const rows = pairs.flatMap(({ score, id, similarTo, texts }) => [
    [score.toFixed(2), similarTo, texts[1]!],
    ["", id, texts[0]!],
  ]);
  return table(["SCORE", "ID", "TEXT"], rows);
}

async function revise(
  command: Command,
  name: string,
  id: string,
  fields: unknown,
  outcome: string,
  remarks?: boolean,
): Promise<void> {
  const edit = parse(questionFieldsSchema, fields, "the question");
  const question = await withBank(name, async (db, bank) => {
    const revised = await reviseQuestion(db, bank, id, edit, remarks);
    const behind = remarks === undefined ? await countWithEarlierKey(db, bank, revised.slot) : 0;
    if (behind > 0)
      printNote(
        `note: an earlier key still marks ${plural(behind, "paper")}. To change that, revise it with '{}' and --remark.`,
      );
    return revised;
  });
  await show(command, question, () => [`${outcome} ${question.id}.`]);
}

export function addCommands(program: Command): void {
  const questions = program.command("questions").description("list, add, revise and retire questions");
  questions
    .command("list <bank>", { isDefault: true })
    .description("list a bank's questions")
    .option("--topic <topic>", "only of this topic")
    .option("--tag <tag>", "only with this tag")
    .addOption(new Option("--retired [yes|no]", "only those that are retired, or are not").preset("yes"))
    .action((name: string, flags: object, command: Command) => {
      const filter = parse(questionFilterSchema, flags);
      return withBank(name, (db, bank) =>
        showPages(
          command,
          allPages((page) => listQuestions(db, bank, { ...filter, ...page })),
          tableOf,
          "No questions.",
        ),
      );
    });
  questions
    .command("show <bank> <id>")
    .description("print a question with its key")
    .action(async (name: string, id: string, _flags: unknown, command: Command) => {
      const question = await withBank(name, (db, bank) => getQuestion(db, bank, id));
      await show(command, question, () => describeQuestion(`${question.id}:`, presentUnshuffled(question)));
    });
  questions
    .command("similar <bank>")
    .description("list pairs of questions that are very alike")
    .action((name: string, _flags: unknown, command: Command) =>
      withBank(name, (db, bank) =>
        showPages(
          command,
          allPages((page) => listNearDuplicates(db, bank, page)),
          tableOfPairs,
          "No near-duplicates.",
        ),
      ),
    );
  questions
    .command("add <bank>")
    .description("add one question")
    .argument("<fields>", FIELDS)
    .action(async (name: string, given: string, _flags: unknown, command: Command) => {
      const fields = parse(newQuestionSchema, await readJsonInput(given), "the question");
      const question = await withBank(name, (db, bank) => addQuestion(db, bank, fields));
      await show(command, question, () => [`Added ${question.id}.`]);
    });
  questions
    .command("revise <bank> <id>")
    .description("change some fields of a question; what was issued stays as it was")
    .argument("<fields>", FIELDS)
    .option("--remark", "mark earlier papers by the new key, even if the wording changes too")
    .option("--no-remark", "mark earlier papers by the old key")
    .action(async (name: string, id: string, given: string, { remark }: { remark?: boolean }, command: Command) =>
      revise(command, name, id, await readJsonInput(given), "Revised", remark),
    );
  questions
    .command("drop <bank> <id>")
    .description("take a faulty question out of the marking of every paper so far, and retire it")
    .option("--credit", "give everyone its points instead")
    .option("--undo", "count it again")
    .action(
      async (name: string, id: string, { credit, undo }: { credit?: boolean; undo?: boolean }, command: Command) => {
        const outcome = await withBank(name, (db, bank) =>
          dropQuestion(db, bank, id, undo ? null : credit ? "credit" : "remove"),
        );
        await show(command, outcome, () => [
          `${id} ${undo ? "counts again on" : "is dropped from"} ${plural(outcome.papers, "paper")}.`,
        ]);
      },
    );
  questions
    .command("retire <bank> <id>")
    .description("never draw a question again")
    .action((name: string, id: string, _flags: unknown, command: Command) =>
      revise(command, name, id, { retired: true }, "Retired"),
    );
  questions
    .command("restore <bank> <id>")
    .description("put a retired question back in use")
    .action((name: string, id: string, _flags: unknown, command: Command) =>
      revise(command, name, id, { retired: false }, "Restored"),
    );
}

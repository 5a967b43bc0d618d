import { Option, type Command } from "commander";
import { allPages } from "../../db/page.js";
import { getCapacity } from "../../exams/capacity.js";
import { changeExam, examChangeSchema } from "../../exams/change-exam.js";
import { createExam, getExam, listExams, newExamSchema, type Exam } from "../../exams/exams.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { withBank } from "../database.js";
import { collect, readJsonInput, wholeNumber } from "../input.js";
import { show, showPages } from "../output.js";
import { table } from "../terminal.js";
import { addExamReportCommands } from "./exam-reports.js";
import { dropFlag, rulesOfFlags, withRuleFlags } from "./exam-rules.js";

interface ExamFlags {
  title?: string;
  blueprint?: string;
  pick?: number;
  per?: string;
  topic?: string[];
  tag?: string[];
  difficulty?: string[];
  shuffleQuestions: boolean;
  shuffleChoices: boolean;
}

async function readExam(slug: string, flags: ExamFlags) {
  const { title, blueprint, pick, per, topic, tag: tags, shuffleQuestions, shuffleChoices } = flags;
  const difficulty = flags.difficulty?.map((level) => (Number.isNaN(Number(level)) ? level : Number(level)));
  const given = blueprint === undefined ? [{ pick, per, topic, tags, difficulty }] : await readJsonInput(blueprint);
  const fields = {
    ...(Array.isArray(given) ? { sections: given } : (given as object)),
    ...rulesOfFlags(flags),
    slug,
    ...(title !== undefined && { title }),
    ...(!shuffleQuestions && { shuffleQuestions }),
    ...(!shuffleChoices && { shuffleChoices }),
  };
  return parse(newExamSchema, fields, "the exam");
}

function tableOf(exams: Exam[]): string[] {
  return table(
    ["EXAM", "SECTIONS", "TITLE"],
    exams.map(({ slug, sections, title }) => [slug, sections.length, title]),
  );
}

export function addCommands(program: Command): void {
  const exams = program.command("exams").description("save exams, set their rules, and report on them");
  const blueprint = new Option("--blueprint <json>", "any number of sections, as JSON or a file that holds it");
  const creating = exams
    .command("create <bank> <slug>")
    .description("save an exam, of one section by flags or of several by --blueprint")
    .option("--title <text>", "its name for people")
    .option("--instructions <text>", "printed at the top of each paper")
    .addOption(blueprint.conflicts(["pick", "per", "topic", "tag", "difficulty"]))
    .option("--pick <number>", "how many questions the section takes", wholeNumber)
    .addOption(new Option("--per <what>", "repeat the section for each topic").choices(["topic"]))
    .option("--topic <topic>", "only from this topic; repeat for any of several", collect)
    .option("--tag <tag>", "only with this tag; repeat for all of several", collect)
    .option("--difficulty <level>", "only of this difficulty; repeat for any of several", collect)
    .option("--no-shuffle-questions", "keep the order of the sections and of the bank")
    .option("--no-shuffle-choices", "keep the order of each question's choices");
  withRuleFlags(creating).action(async (name: string, slug: string, flags: ExamFlags, command: Command) => {
    if (flags.pick === undefined && flags.blueprint === undefined) command.error("error: give --pick or --blueprint");
    const fields = await readExam(slug, flags);
    await withBank(name, async (db, bank) => {
      const exam = await createExam(db, bank, fields);
      const { remaining, upperBound } = await getCapacity(db, bank, { exam: slug });
      await show(command, exam, () => [
        `Saved the exam ${slug}. It has ${upperBound ? "room for at most " : ""}${plural(BigInt(remaining), "unused set")}.`,
      ]);
    });
  });
  const changing = exams
    .command("change <bank> <slug>")
    .description("change an exam's title or rules; a list of ids replaces that rule's earlier lists")
    .option("--title <text>", "its name for people")
    .option("--instructions <text>", "printed at the top of each paper")
    .addOption(dropFlag());
  withRuleFlags(changing).action(async (name: string, slug: string, flags: { title?: string }, command: Command) => {
    const changes = parse(examChangeSchema, { title: flags.title, ...rulesOfFlags(flags) }, "the exam");
    await show(command, await withBank(name, (db, bank) => changeExam(db, bank, slug, changes)), () => [
      `Changed the exam ${slug}.`,
    ]);
  });
  addExamReportCommands(exams);
  exams
    .command("list <bank>", { isDefault: true })
    .description("list a bank's exams")
    .action((name: string, _flags: unknown, command: Command) =>
      withBank(name, (db, bank) =>
        showPages(
          command,
          allPages((page) => listExams(db, bank, page)),
          tableOf,
          "No exams.",
        ),
      ),
    );
  exams
    .command("show <bank> <slug>")
    .description("print an exam's blueprint, in the form that --blueprint takes")
    .action(async (name: string, slug: string, _flags: unknown, command: Command) => {
      const exam = await withBank(name, (db, bank) => getExam(db, bank, slug));
      await show(command, exam, () => [JSON.stringify({ ...exam, createdAt: undefined }, null, 2)]);
    });
}

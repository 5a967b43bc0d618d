import { isUtf8 } from "node:buffer";
import type { Command } from "commander";
import { getPassage, listPassages, putPassage } from "../../banks/passages.js";
import { allPages } from "../../db/page.js";
import { QuizmintError } from "../../errors.js";
import type { BankPassage } from "../../questions/passage.js";
import { toPlainTextQuestion } from "../../questions/texts.js";
import { shorten } from "../../wording.js";
import { withBank } from "../database.js";
import { describePassage } from "../describe.js";
import { collectValues, readInput } from "../input.js";
import { printPages, printResult } from "../output.js";
import { formatTable } from "../terminal.js";

interface PassageFlags {
  text?: string;
  html?: boolean;
  title?: string;
  image?: string[];
}

const formatPassages = (passages: BankPassage[]) =>
  formatTable(
    ["ID", "TITLE", "TEXT"],
    passages.map(toPlainTextQuestion).map(({ id, title, text }) => [id, title ?? "-", shorten(text, 70)]),
  );

async function readPassageFile(file: string): Promise<string> {
  const bytes = await readInput(file);
  if (!isUtf8(bytes))
    throw new QuizmintError("invalid-file", `${file} is not a text file in UTF-8. Save the passage in that encoding.`);
  return new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
}

export function addCommands(program: Command): void {
  const passages = program.command("passages").description("list and store the texts that several questions share");
  passages
    .command("list <bank>", { isDefault: true })
    .description("list a bank's passages")
    .action((name: string, _flags: unknown, command: Command) =>
      withBank(name, (db, bank) =>
        printPages(
          command,
          allPages((page) => listPassages(db, bank, page)),
          formatPassages,
          "The bank has no passages.",
        ),
      ),
    );
  passages
    .command("show <bank> <id>")
    .description("print a passage")
    .action(async (name: string, id: string, _flags: unknown, command: Command) => {
      const passage = await withBank(name, (db, bank) => getPassage(db, bank, id));
      await printResult(command, passage, () => describePassage(passage));
    });
  passages
    .command("put <bank> <id>")
    .description("add or replace a passage; papers that were already issued keep the old one")
    .argument("[file]", 'a file with the passage\'s text, or "-" for standard input')
    .option("--text <text>", "the passage's text, instead of a file")
    .option("--html", "the text is HTML; this is assumed if the file's name ends in .html")
    .option("--title <text>", "a heading that candidates see above the text")
    .option("--image <name>", "show this image of the bank below the text; repeat the flag for more", collectValues)
    .action(async (name: string, id: string, file: string | undefined, flags: PassageFlags, command: Command) => {
      if ((file === undefined) === (flags.text === undefined))
        command.error("error: give the passage either as a file or with --text");
      const fields = {
        text: flags.text ?? (await readPassageFile(file!)),
        format: flags.html || /\.html?$/i.test(file ?? "") ? "html" : "plain",
        title: flags.title,
        images: flags.image?.map((image) => ({ name: image })),
      };
      const passage = await withBank(name, (db, bank) => putPassage(db, bank, id, fields));
      await printResult(command, passage, () => [`Stored the passage ${passage.id}.`]);
    });
}

import { existsSync, mkdirSync } from "node:fs";
import { extname, join } from "node:path";
import { Option, type Command } from "commander";
import type { Bank } from "../../banks/banks.js";
import { listImages } from "../../banks/images.js";
import type { Db } from "../../db/client.js";
import { messageOf, QuizmintError } from "../../errors.js";
import { PAGE_SIZES } from "../../formats/print/paper.js";
import type { WrittenFile } from "../../formats/rows/write.js";
import type { IssuedPaper } from "../../ledger/papers.js";
import { selectPapers } from "../../ledger/select-papers.js";
import {
  exportPapers,
  PAPER_FORMATS,
  paperOptionsSchema,
  writeKeyTable,
  writeResponseSheet,
} from "../../printing/export.js";
import { printOptionsSchema, printPapers } from "../../printing/print.js";
import { readSettings } from "../../settings.js";
import { quoteList } from "../../wording.js";
import { withBankOrCode } from "../database.js";
import { filterOfFlags, queryOfFlags, withFilterFlags } from "../filter.js";
import { show } from "../output.js";
import { saveFile, writeWhole } from "../save.js";
import { printNote, progress } from "../terminal.js";

const FOLDER_FILES = ["papers.html", "keys.html", "keys.csv", "responses.csv", "papers.pdf", "keys.pdf"];
const BY_EXTENSION: Partial<Record<string, string>> = {
  ".html": "html",
  ".pdf": "pdf",
  ".xml": "moodle-xml",
  ".gift": "gift",
  ".txt": "gift",
};

export function withPrintFlags(command: Command): Command {
  return command
    .optionsGroup("Printing:")
    .option("--title <text>", "in place of the exam's or the bank's")
    .option("--instructions <text>", "in place of the exam's")
    .addOption(new Option("--page-size <size>", "(default: a4)").choices(PAGE_SIZES))
    .option("--no-double-sided", "add no blank pages between the papers of a PDF");
}

const printing = (label: string) => ({ ...readSettings(process.env), onProgress: progress(label) });

/**
 * Checks the flags and the folder before anything is issued, and gives the function that fills it. No file is
 * overwritten, since a response sheet may have been filled in.
 */
export function prepareFolder(folder: string, flags: object) {
  const options = queryOfFlags(printOptionsSchema, flags);
  const present = FOLDER_FILES.filter((name) => existsSync(join(folder, name)));
  if (present.length > 0)
    throw new QuizmintError("already-exists", `${folder} already holds ${quoteList(present, 2)}. Name another folder.`);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new QuizmintError("invalid-file", `Cannot make the folder ${folder}: ${messageOf(error)}.`);
  }

  return async (db: Db, bank: Bank, papers: readonly IssuedPaper[]): Promise<string[]> => {
    const print = (format: "html" | "pdf", answers: boolean) =>
      printPapers(
        db,
        bank,
        papers,
        format,
        { ...options, answers },
        printing(answers ? "Printing key" : "Printing paper"),
      );
    const makers: (() => WrittenFile | Promise<WrittenFile>)[] = [
      ...[false, true].map((answers) => () => print("html", answers)),
      ...[writeKeyTable, writeResponseSheet].map((write) => () => write(papers, "csv")),
      ...[false, true].map((answers) => () => print("pdf", answers)),
    ];
    const files: string[] = [];
    try {
      for (const [place, make] of makers.entries()) {
        await writeWhole(join(folder, FOLDER_FILES[place]!), (await make()).content);
        files.push(join(folder, FOLDER_FILES[place]!));
      }
    } catch (error) {
      if (!(error instanceof QuizmintError && ["no-browser", "limit-exceeded"].includes(error.code))) throw error;
      printNote(`note: no PDF was made. ${error.message}`);
    }
    const missing = new Set(
      papers.flatMap(({ items }) => items.flatMap(({ question }) => question.images.map(({ name }) => name))),
    );
    if (missing.size > 0) for (const { name } of await listImages(db, bank)) missing.delete(name);
    if (missing.size > 0)
      printNote(
        `warning: the papers lack the images ${quoteList([...missing])}. Supply them with quizmint images, and print again.`,
      );
    return files;
  };
}

export function addCommands(program: Command): void {
  const command = program
    .command("print")
    .description("write issued papers to print or for an LMS, or their keys")
    .argument("<bank>", "a bank, or one questionnaire's code")
    .option("-o, --out <path>", "a file; or a folder, for the papers, the keys and a response sheet together")
    .addOption(
      new Option("-f, --format <format>", "of one file (default: by the extension of --out, or html)").choices(
        PAPER_FORMATS,
      ),
    )
    .option("--answers", "the keys in place of the papers");
  withPrintFlags(withFilterFlags(command)).action(async (name: string, flags: { out?: string; format?: string }) => {
    const { out } = flags;
    const isFolder =
      out !== undefined && out !== "-" && flags.format === undefined && (extname(out) === "" || out.endsWith("/"));
    const fillFolder = isFolder ? prepareFolder(out, flags) : undefined;
    const format =
      flags.format ??
      BY_EXTENSION[(isFolder ? "" : extname(out ?? "")) || ".html"] ??
      command.error("error: give --format");
    const options = queryOfFlags(paperOptionsSchema, { ...flags, format });
    await withBankOrCode(name, async (db, bank, code) => {
      const papers = await selectPapers(db, bank, filterOfFlags({ ...flags, ...(code && { code }) }));
      if (!fillFolder)
        return saveFile(command, await exportPapers(db, bank, papers, options, printing("Printing paper")), out);
      const files = await fillFolder(db, bank, papers);
      return show(command, { files }, () => files.map((file) => `Wrote ${file}.`));
    });
  });
}

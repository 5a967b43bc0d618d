import { existsSync, mkdirSync } from "node:fs";
import { extname, join } from "node:path";
import { Option, type Command } from "commander";
import type { Bank } from "../../banks/banks.js";
import { listImages } from "../../banks/images.js";
import type { Db } from "../../db/client.js";
import { messageOf, QuizmintError } from "../../errors.js";
import { PAGE_SIZES } from "../../formats/print/paper.js";
import type { WrittenFile } from "../../formats/rows/write.js";
import { listPaperImages } from "../../ledger/papers.js";
import { readPapers, selectPapers, type PaperSelection } from "../../ledger/select-papers.js";
import {
  exportPapers,
  PAPER_FORMATS,
  paperOptionsSchema,
  writeKeyTable,
  writeResponseSheet,
} from "../../printing/export.js";
import { describeMissingCharacters } from "../../printing/missing-fonts.js";
import { printOptionsSchema } from "../../printing/options.js";
import { printPapers } from "../../printing/print.js";
import { readSettings } from "../../settings.js";
import { quoteList } from "../../wording.js";
import { withBankOrCode } from "../database.js";
import { addFilterFlags, parseFlags, parseLedgerFilter } from "../filter-flags.js";
import { printResult } from "../output.js";
import { saveFile, writeFileAtomically } from "../save-file.js";
import { createProgressReporter, printNote } from "../terminal.js";
import { wordForCli } from "../wording.js";
import { addAppearanceFlags, readLogoFile, warnIfUntranslated, withPageColumns } from "./appearance-flags.js";

const FOLDER_FILES = ["papers.html", "keys.html", "keys.csv", "responses.csv", "papers.pdf", "keys.pdf"];
const FORMAT_BY_EXTENSION: Partial<Record<string, string>> = {
  ".html": "html",
  ".pdf": "pdf",
  ".xml": "moodle-xml",
  ".gift": "gift",
  ".txt": "gift",
};

export function addPrintFlags(command: Command): Command {
  return addAppearanceFlags(command.optionsGroup("Printing:"))
    .option(
      "--large-print <candidate>",
      "print this candidate's paper in large type; give a name, id, email or code, and repeat the flag for more",
      (entry, earlier?: string) => (earlier ? `${earlier}\n${entry}` : entry),
    )
    .option("--large-print-size <points>", "the size of the text for --large-print (default: 18)")
    .option("--title <text>", "the title to print instead of the exam's or the bank's title")
    .option("--instructions <text>", "the instructions to print instead of the exam's instructions")
    .addOption(new Option("--page-size <size>", "the size of the printed page (default: a4)").choices(PAGE_SIZES))
    .option("--no-double-sided", "do not add the blank pages that start each paper of a PDF on a new sheet");
}

const createPrintSettings = (label: string, logoFile: Uint8Array | undefined) => ({
  logoFile,
  ...readSettings(process.env),
  onProgress: createProgressReporter(label),
});

/**
 * Checks the flags and creates the folder before anything is issued. Returns a function that writes the papers, keys
 * and response sheet there. No file is overwritten, because someone may have filled in the response sheet.
 */
export function prepareFolder(folder: string, flags: object) {
  const options = parseFlags(printOptionsSchema, withPageColumns(flags));
  const logoFile = readLogoFile(options);
  warnIfUntranslated(options.language);
  const existingFiles = FOLDER_FILES.filter((name) => existsSync(join(folder, name)));
  if (existingFiles.length > 0)
    throw new QuizmintError(
      "already-exists",
      `${folder} already contains ${quoteList(existingFiles, 2)}. Name another folder, so that nothing is overwritten.`,
    );
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new QuizmintError("invalid-file", `Cannot create the folder ${folder}: ${messageOf(error)}.`);
  }

  return async (db: Db, bank: Bank, papers: PaperSelection): Promise<string[]> => {
    const print = (format: "html" | "pdf", answers: boolean) =>
      printPapers(
        db,
        bank,
        papers,
        format,
        { ...options, answers },
        createPrintSettings(answers ? "Printing key" : "Printing paper", logoFile),
      );
    const fileBuilders: (() => WrittenFile | Promise<WrittenFile>)[] = [
      ...[false, true].map((answers) => () => print("html", answers)),
      ...[writeKeyTable, writeResponseSheet].map((write) => () => write(papers, "csv")),
      ...[false, true].map((answers) => () => print("pdf", answers)),
    ];
    const files: string[] = [];
    const unprintable = new Set<string>();
    try {
      for (const [position, buildFile] of fileBuilders.entries()) {
        const { content, missingCharacters = [] } = await buildFile();
        for (const character of missingCharacters) unprintable.add(character);
        await writeFileAtomically(join(folder, FOLDER_FILES[position]!), content);
        files.push(join(folder, FOLDER_FILES[position]!));
      }
    } catch (error) {
      if (!(error instanceof QuizmintError && ["no-browser", "limit-exceeded"].includes(error.code))) throw error;
      printNote(`note: no PDF was made. ${wordForCli(error)}`);
    }
    if (unprintable.size > 0) printNote(`warning: ${describeMissingCharacters([...unprintable])}`);
    const missing = new Set<string>();
    for await (const paper of readPapers(papers)) for (const { name } of listPaperImages(paper)) missing.add(name);
    if (missing.size > 0) for (const { name } of await listImages(db, bank)) missing.delete(name);
    if (missing.size > 0)
      printNote(
        `warning: these images are missing from the papers: ${quoteList([...missing])}. Add them with "quizmint images", and then print again.`,
      );
    return files;
  };
}

export function addCommands(program: Command): void {
  const command = program
    .command("print")
    .description("write issued papers, their answer keys or their results to files, for printing or for an LMS")
    .argument("<bank>", "a bank, or one questionnaire's code")
    .option(
      "-o, --out <path>",
      "the file to write, or a folder to fill with the papers, the answer keys and a response sheet",
    )
    .addOption(
      new Option(
        "-f, --format <format>",
        "the format, when writing one file (default: from the extension of --out, or html)",
      ).choices(PAPER_FORMATS),
    )
    .option("--answers", "write the answer keys instead of the papers")
    .option("--results", "write each candidate's answers, marks and feedback instead of the papers")
    .option("--hide-key", "with --results, leave out the right answers and the questions' feedback");
  addPrintFlags(addFilterFlags(command)).action(
    async (name: string, flags: { out?: string; format?: string; results?: boolean }) => {
      const { out } = flags;
      const isFolder =
        out !== undefined && out !== "-" && flags.format === undefined && (extname(out) === "" || out.endsWith("/"));
      if (isFolder && flags.results) command.error("error: --results writes one file, such as --out results.pdf");
      const writeFolder = isFolder ? prepareFolder(out, flags) : undefined;
      const format =
        flags.format ??
        FORMAT_BY_EXTENSION[(isFolder ? "" : extname(out ?? "")) || ".html"] ??
        command.error("error: the extension of --out is not a known format; give --format");
      const options = parseFlags(paperOptionsSchema, { ...withPageColumns(flags), format });
      if (!isFolder) warnIfUntranslated(options.language);
      await withBankOrCode(name, async (db, bank, code) => {
        const papers = await selectPapers(db, bank, parseLedgerFilter({ ...flags, ...(code && { code }) }));
        if (!writeFolder)
          return saveFile(
            command,
            await exportPapers(db, bank, papers, options, createPrintSettings("Printing paper", readLogoFile(options))),
            out,
          );
        const files = await writeFolder(db, bank, papers);
        return printResult(command, { files }, () => files.map((file) => `Wrote ${file}.`));
      });
    },
  );
}

import { extname } from "node:path";
import { Option, type Command } from "commander";
import { exportBank, exportOptionsSchema } from "../../banks/export.js";
import { TABLE_FORMATS, type TableFormat } from "../../formats/rows/write.js";
import { BANK_FORMATS, writeTemplate } from "../../formats/write-bank.js";
import { parse } from "../../validation.js";
import { withBank } from "../database.js";
import { saveFile } from "../save-file.js";

const FORMAT_BY_EXTENSION: Partial<Record<string, string>> = {
  ".json": "json",
  ".csv": "csv",
  ".xlsx": "xlsx",
  ".gift": "gift",
  ".txt": "gift",
  ".xml": "moodle-xml",
};
const OUT_FLAG_HELP = 'the file to write, or "-" for standard output (default: a new file in the current folder)';

interface ExportFlags {
  format?: string;
  out?: string;
  retired: boolean;
  images?: boolean;
}

export function addCommands(program: Command): void {
  program
    .command("export <bank>")
    .description("write a bank's questions to a file")
    .addOption(
      new Option("-f, --format <format>", "the file format (default: from the extension of --out, or json)").choices(
        BANK_FORMATS,
      ),
    )
    .option("-o, --out <file>", OUT_FLAG_HELP)
    .option(
      "--images",
      "put a CSV, XLSX or GIFT file in a zip with its images; the other formats always include the images",
    )
    .option("--no-retired", "leave out the retired questions")
    .action(async (name: string, { out, retired, images = false, ...flags }: ExportFlags, command: Command) => {
      const format =
        flags.format ??
        FORMAT_BY_EXTENSION[extname(out ?? "") || ".json"] ??
        command.error("error: the extension of --out is not a known format; give --format");
      const options = parse(exportOptionsSchema, { format, retired: String(retired), images: String(images) });
      await withBank(name, async (db, bank) => saveFile(command, await exportBank(db, bank, options), out));
    });

  program
    .command("template")
    .description("write a spreadsheet for you to fill in with questions, with an example of each type of question")
    .addOption(
      new Option("-f, --format <format>", "the file format (default: from the extension of --out, or xlsx)").choices(
        TABLE_FORMATS,
      ),
    )
    .option("-o, --out <file>", OUT_FLAG_HELP)
    .action(({ format, out }: { format?: TableFormat; out?: string }, command: Command) =>
      saveFile(command, writeTemplate(format ?? (out === "-" || out?.endsWith(".csv") ? "csv" : "xlsx")), out),
    );
}

#!/usr/bin/env node
import { Command } from "commander";
import { systemCode } from "../errors.js";
import { version } from "../package-root.js";
import { addBankCommands } from "./commands/banks.js";
import { addCheckCommands } from "./commands/check.js";
import { addExamCommands } from "./commands/exams.js";
import { addExportCommands } from "./commands/export.js";
import { addImportCommands } from "./commands/import.js";
import { addIssueCommands } from "./commands/issue.js";
import { addKeyCommands } from "./commands/keys.js";
import { addLedgerCommands } from "./commands/ledger.js";
import { addMarkCommands } from "./commands/marks.js";
import { addPrintCommand } from "./commands/print.js";
import { addQuestionCommands } from "./commands/questions.js";
import { addSequenceCommands } from "./commands/sequence.js";
import { addServeCommand } from "./commands/serve.js";
import { addShowCommand } from "./commands/show.js";
import { addUserCommands } from "./commands/users.js";
import { EXIT_CODES_HELP, reportFailure } from "./failure.js";
import { addPlatformCommands } from "./commands/platforms.js";

const program = new Command("quizmint")
  .description("Issues exam questionnaires from a question bank, and never the same set of questions twice.")
  .version(version)
  .option("--json", "print the result, or the refusal, as JSON")
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError("Add --help for the usage.")
  .exitOverride()
  .addHelpText("after", `\nTo begin:\n  quizmint issue bank.csv --size 10 --count 30\n\n${EXIT_CODES_HELP}`);

addServeCommand(program);
addImportCommands(program);
addExportCommands(program);
addIssueCommands(program);
addShowCommand(program);
addPrintCommand(program);
addMarkCommands(program);
addCheckCommands(program);
addLedgerCommands(program);
addBankCommands(program);
addQuestionCommands(program);
addExamCommands(program);
addKeyCommands(program);
addUserCommands(program);
addPlatformCommands(program);
addSequenceCommands(program);

// A reader that has seen enough, such as `head`, ends the output. The command still closes its database.
process.stdout.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (systemCode(error) !== "EPIPE") process.exitCode = await reportFailure(error, process.argv.includes("--json"));
}

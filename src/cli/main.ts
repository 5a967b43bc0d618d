#!/usr/bin/env node
import { Command } from "commander";
import { systemErrorCode } from "../errors.js";
import { version } from "../package-root.js";
import { EXIT_CODES_HELP, reportError } from "./report-error.js";

const program = new Command("quizmint")
  .description("Issues exam questionnaires from a question bank, and never issues the same set of questions twice.")
  .version(version)
  .option("--json", "print the result, or the error, as JSON")
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError("Add --help to see how to use this command.")
  .exitOverride()
  .addHelpText(
    "after",
    `\nTo get started, issue 30 papers of 10 questions from a file:\n  quizmint issue bank.csv --size 10 --count 30\n\n${EXIT_CODES_HELP}`,
  );

/**
 * Each key lists the commands that its module adds. Only the module of the requested command is loaded, because loading
 * all of them takes longer than most commands take to run.
 */
const COMMAND_MODULES = {
  serve: () => import("./commands/serve.js"),
  "import images": () => import("./commands/import.js"),
  "export template": () => import("./commands/export.js"),
  "issue capacity": () => import("./commands/issue.js"),
  "class-list": () => import("./commands/class-list.js"),
  show: () => import("./commands/show.js"),
  print: () => import("./commands/print.js"),
  "mark response gradebook statistics": () => import("./commands/marks.js"),
  "review accept versions regrade mark-again mark-history": () => import("./commands/regrades.js"),
  "check register": () => import("./commands/check.js"),
  "check-text register-text": () => import("./commands/check-text.js"),
  "ledger void erase": () => import("./commands/ledger.js"),
  "import-ledger take-over": () => import("./commands/recovery.js"),
  banks: () => import("./commands/banks.js"),
  questions: () => import("./commands/questions.js"),
  passages: () => import("./commands/passages.js"),
  exams: () => import("./commands/exams.js"),
  keys: () => import("./commands/keys.js"),
  users: () => import("./commands/users.js"),
  platforms: () => import("./commands/platforms.js"),
  "backup restore verify": () => import("./commands/maintenance.js"),
  sequence: () => import("./commands/sequence.js"),
};
const requested = Object.entries(COMMAND_MODULES).find(([names]) => names.split(" ").includes(process.argv[2] ?? ""));
for (const load of requested ? [requested[1]] : Object.values(COMMAND_MODULES)) (await load()).addCommands(program);

// A program such as `head` closes the pipe early. Ignoring that error lets the command still close its database.
process.stdout.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (systemErrorCode(error) !== "EPIPE") process.exitCode = await reportError(error, process.argv.includes("--json"));
}

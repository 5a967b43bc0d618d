#!/usr/bin/env node
import { Command } from "commander";
import { systemCode } from "../errors.js";
import { version } from "../package-root.js";
import { EXIT_CODES_HELP, reportFailure } from "./failure.js";

const program = new Command("quizmint")
  .description("Issues exam questionnaires from a question bank, and never the same set of questions twice.")
  .version(version)
  .option("--json", "print the result, or the refusal, as JSON")
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError("Add --help for the usage.")
  .exitOverride()
  .addHelpText("after", `\nTo begin:\n  quizmint issue bank.csv --size 10 --count 30\n\n${EXIT_CODES_HELP}`);

/** Loading them all would take longer than most commands do. */
const COMMANDS = {
  serve: () => import("./commands/serve.js"),
  "import images": () => import("./commands/import.js"),
  "export template": () => import("./commands/export.js"),
  "issue capacity": () => import("./commands/issue.js"),
  show: () => import("./commands/show.js"),
  print: () => import("./commands/print.js"),
  "mark response gradebook statistics": () => import("./commands/marks.js"),
  "check register": () => import("./commands/check.js"),
  "ledger void erase": () => import("./commands/ledger.js"),
  banks: () => import("./commands/banks.js"),
  questions: () => import("./commands/questions.js"),
  exams: () => import("./commands/exams.js"),
  keys: () => import("./commands/keys.js"),
  users: () => import("./commands/users.js"),
  platforms: () => import("./commands/platforms.js"),
  "backup restore verify": () => import("./commands/maintenance.js"),
  sequence: () => import("./commands/sequence.js"),
};
const named = Object.entries(COMMANDS).find(([names]) => names.split(" ").includes(process.argv[2] ?? ""));
for (const load of named ? [named[1]] : Object.values(COMMANDS)) (await load()).addCommands(program);

// A reader that has seen enough, such as `head`, ends the output. The command still closes its database.
process.stdout.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (systemCode(error) !== "EPIPE") process.exitCode = await reportFailure(error, process.argv.includes("--json"));
}

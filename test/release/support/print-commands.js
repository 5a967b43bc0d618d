// Preloaded into the built command, this makes it print all of its commands as JSON instead of running one.
// Asking each command for its --help would take a process for each, and would miss hidden flags and required ones.
import { createRequire } from "node:module";

const { Command } = createRequire(process.argv[1])("commander");

const describe = (command) => ({
  names: [command.name(), ...command.aliases()],
  defaultCommand: command._defaultCommandName,
  args: command.registeredArguments.map(({ required, variadic, argChoices }) => ({ required, variadic, argChoices })),
  options: command.options,
  commands: command.commands.map(describe),
});

Command.prototype.parseAsync = async function () {
  console.log(JSON.stringify(describe(this)));
};

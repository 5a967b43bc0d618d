import { Argument, Option, type Command } from "commander";
import { splitIds } from "../../requests/ids.js";
import { openSequence, SEQUENCE_KINDS, SEQUENCE_ORDERS, sequenceRequestSchema } from "../../requests/sequence.js";
import { linesInTimeSlices } from "../../time-slicing.js";
import { decimalSchema, parse } from "../../validation.js";
import { parseWholeNumber } from "../input.js";
import { printResult, wantsJson } from "../output.js";
import { write } from "../terminal.js";

const EXAMPLES = `
Examples:
  quizmint sequence count combinations -n 52 -k 5
  quizmint sequence at permutations -n 4 --order johnson 9
  quizmint sequence index-of combinations --items 7,4,8,1,5 -k 3 4,1,5
  quizmint sequence list ranges --radixes 2,3,2 --start 4 --end 8`;

const parseCommaList = (text: string) => (text === "" ? [] : text.split(",").map((item) => item.trim()));
const parseRadixes = (text: string) =>
  parseCommaList(text).map((radix) => (/^\d{1,15}$/.test(radix) ? Number(radix) : radix));

function readSequence(command: Command) {
  const { start, end, ...flags } = command.opts();
  return openSequence(parse(sequenceRequestSchema, { kind: command.args[0], ...flags }));
}

export function addCommands(program: Command): void {
  const sequence = program
    .command("sequence")
    .description("count, rank, unrank and list combinations, permutations and ranges")
    .addHelpText("afterAll", EXAMPLES);
  const addSubcommand = (name: string, description: string) =>
    sequence
      .command(name)
      .description(description)
      .addArgument(new Argument("<kind>", "the kind of sequence").choices(SEQUENCE_KINDS))
      .option("-n, --n <number>", "use the numbers 0 to n - 1 as the items", parseWholeNumber)
      .option("--items <list>", "use these items instead of numbers, separated by commas", parseCommaList)
      .option("-k, --k <number>", "the number of items in each combination or permutation", parseWholeNumber)
      .addOption(
        new Option("--order <order>", "the order of the elements (default: lexicographic)").choices(SEQUENCE_ORDERS),
      )
      .option(
        "--radixes <list>",
        "the number of values at each position of a range, separated by commas",
        parseRadixes,
      );

  const countCommand = addSubcommand("count", "print the number of elements").action(async () => {
    const count = String(readSequence(countCommand).count);
    await printResult(countCommand, { count }, () => [count]);
  });

  const atCommand = addSubcommand("at", "print the element at an index").argument(
    "<index>",
    "the index of the element, counted from 0",
  );
  atCommand.action(async (_kind: string, index: string) => {
    const element = readSequence(atCommand).at(parse(decimalSchema, index, "the index"));
    await printResult(atCommand, { element }, () => [element.join()]);
  });

  const indexOfCommand = addSubcommand("index-of", "print the index of an element").argument(
    "[element...]",
    "the items of the element",
  );
  indexOfCommand.action(async (_kind: string, items: string[]) => {
    const index = readSequence(indexOfCommand).indexOf(items.length === 1 ? splitIds(items[0]!) : items);
    await printResult(indexOfCommand, { index }, () => [index]);
  });

  const listCommand = addSubcommand("list", "print the elements, one on each line, as they are computed")
    .option("--start <index>", "the index of the first element to print (default: 0)")
    .option("--end <index>", "stop before this index (default: the number of elements)");
  listCommand.action(async (_kind: string, { start, end }: { start?: string; end?: string }) => {
    const boundSchema = decimalSchema.optional();
    const elements = readSequence(listCommand).slice(
      parse(boundSchema, start, "--start"),
      parse(boundSchema, end, "--end"),
    );
    const toLine = wantsJson(listCommand) ? JSON.stringify : String;
    for await (const chunk of linesInTimeSlices(elements, toLine)) await write(chunk);
  });
}

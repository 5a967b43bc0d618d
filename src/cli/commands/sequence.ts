import { Argument, Option, type Command } from "commander";
import { linesWithPauses } from "../../pause.js";
import { splitIds } from "../../requests/ids.js";
import { openSequence, SEQUENCE_KINDS, SEQUENCE_ORDERS, sequenceRequestSchema } from "../../requests/sequence.js";
import { decimalSchema, parse } from "../../validation.js";
import { wholeNumber } from "../input.js";
import { show, wantsJson } from "../output.js";
import { write } from "../terminal.js";

const EXAMPLES = `
Examples:
  quizmint sequence count combinations -n 52 -k 5
  quizmint sequence at permutations -n 4 --order johnson 9
  quizmint sequence index-of combinations --items 7,4,8,1,5 -k 3 4,1,5
  quizmint sequence list ranges --radixes 2,3,2 --start 4 --end 8`;

const commaList = (text: string) => (text === "" ? [] : text.split(",").map((item) => item.trim()));
const radixList = (text: string) => commaList(text).map((radix) => (/^\d{1,15}$/.test(radix) ? Number(radix) : radix));

function sequenceOf(command: Command) {
  const { start, end, ...flags } = command.opts();
  return openSequence(parse(sequenceRequestSchema, { kind: command.args[0], ...flags }));
}

export function addCommands(program: Command): void {
  const sequence = program
    .command("sequence")
    .description("count, rank, unrank and list combinations, permutations and ranges")
    .addHelpText("afterAll", EXAMPLES);
  const add = (name: string, description: string) =>
    sequence
      .command(name)
      .description(description)
      .addArgument(new Argument("<kind>", "of sequence").choices(SEQUENCE_KINDS))
      .option("-n, --n <number>", "the items are 0 to n - 1", wholeNumber)
      .option("--items <list>", "items of your own, with commas between them", commaList)
      .option("-k, --k <number>", "how many of them an element takes", wholeNumber)
      .addOption(new Option("--order <order>", "of the elements (default: lexicographic)").choices(SEQUENCE_ORDERS))
      .option("--radixes <list>", "of a range, with commas between them", radixList);

  const counting = add("count", "print the number of elements").action(async () => {
    const count = String(sequenceOf(counting).count);
    await show(counting, { count }, () => [count]);
  });

  const unranking = add("at", "print the element at an index").argument("<index>", "from 0");
  unranking.action(async (_kind: string, index: string) => {
    const element = sequenceOf(unranking).at(parse(decimalSchema, index, "the index"));
    await show(unranking, { element }, () => [element.join()]);
  });

  const ranking = add("index-of", "print the index of an element").argument("[element...]", "its items");
  ranking.action(async (_kind: string, items: string[]) => {
    const index = sequenceOf(ranking).indexOf(items.length === 1 ? splitIds(items[0]!) : items);
    await show(ranking, { index }, () => [index]);
  });

  const listing = add("list", "print elements, one a line, as they are computed")
    .option("--start <index>", "the first to print (default: 0)")
    .option("--end <index>", "the first not to print (default: the count)");
  listing.action(async (_kind: string, { start, end }: { start?: string; end?: string }) => {
    const bound = decimalSchema.optional();
    const elements = sequenceOf(listing).slice(parse(bound, start, "--start"), parse(bound, end, "--end"));
    const toLine = wantsJson(listing) ? JSON.stringify : String;
    for await (const piece of linesWithPauses(elements, toLine)) await write(piece);
  });
}

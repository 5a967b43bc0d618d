import { findChoiceLists } from "./find-choices.js";
import { splitInlineChoices } from "./inline-choices.js";
import { textToBlocks, toLines, type Line } from "./lines.js";

/**
 * Splits a text such as "Which is a planet?\na) Mars\nb) Vega" into the question and its lettered or numbered choices.
 * A "*" before a label stays before that choice's text. Returns undefined unless the text ends with such a list.
 */
export function splitChoicesFromText(text: string): { stem: string; choices: string[] } | undefined {
  const lines = splitInlineChoices(toLines(textToBlocks(text, "")));
  const list = findChoiceLists(lines, { allowUnlabelled: false }).at(-1);
  if (!list || list.error || list.kind === "signs" || list.start === 0 || list.end < lines.length) return undefined;
  const join = (part: readonly Line[]) => part.map((line) => line.text).join("\n");
  return {
    stem: join(lines.slice(0, list.start)),
    choices: list.choices.map((choice) => (choice.sign === "*" ? "*" : "") + join(choice.lines)),
  };
}

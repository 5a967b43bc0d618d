// Checks on the cells that hold the answer of a question without choices.
import { quote } from "../../wording.js";
import { cellText, type Cell } from "./table.js";
import { splitAndTrim } from "./values.js";

/** The first column that has an answer, or -1. A later column is preferred if it lists that answer among others. */
export function findTypedKeyColumn(cells: readonly Cell[], keyColumns: readonly number[]): number {
  const [first, ...later] = keyColumns.filter((column) => cellText(cells[column]) !== "");
  if (first === undefined) return -1;
  const listsFirst = (column: number) => {
    const answers = splitAndTrim(cellText(cells[column]), /\|/);
    return answers.length > 1 && answers.includes(cellText(cells[first]));
  };
  return later.find(listsFirst) ?? first;
}

const isPathOfMedia = (text: string) =>
  text.length < 200 && /^[\w-]+\/\S+\.(?:tex|pdf|png|jpe?g|gif|svg|webp|mp[34])$/i.test(text);

/** A quiz that is shown as slides may name the file of a slide in place of a text. */
export function describePathAsText(question: string, answer: string): string | undefined {
  const [name, path] = isPathOfMedia(question) ? ["question", question] : ["answer", answer];
  if (!isPathOfMedia(path)) return undefined;
  return `the ${name} ${quote(path)} looks like the name of a file, but was read as a text. If the ${name} is in that file, type it here.`;
}

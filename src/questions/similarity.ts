import { matchOptions, type Question } from "./question.js";

/** The runs of three characters in a text, with case and spacing folded. */
function trigrams(text: string): Set<string> {
  const folded = ` ${text.toLowerCase().replace(/\s+/g, " ")} `;
  const runs = new Set<string>();
  for (let start = 0; start + 3 <= folded.length; start++) runs.add(folded.slice(start, start + 3));
  return runs;
}

/** What a question is compared by. */
export interface Outline {
  stem: Set<string>;
  choices: Set<string>;
}

export function outline(question: Question): Outline {
  const choices = question.type === "matching" ? matchOptions(question) : question.choices.map((choice) => choice.text);
  return { stem: trigrams(question.text), choices: new Set(choices.flatMap((choice) => [...trigrams(choice)])) };
}

function dice(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const run of a) if (b.has(run)) shared++;
  return a.size + b.size === 0 ? 1 : (2 * shared) / (a.size + b.size);
}

/** From 0 to 1: the less alike of the two stems and the two lists of choices. */
export function similarity(a: Outline, b: Outline): number {
  return Math.min(dice(a.stem, b.stem), dice(a.choices, b.choices));
}

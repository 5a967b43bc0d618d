// Cuts a line that holds several choices, such as "A. Rome   B. Paris", into a line for each.
import { parseField } from "./fields.js";
import { foldLabel, follows, isFirstLabel, isNumberLabel, normalizeLabel, parseLabel } from "./labels.js";
import { splitLine, type Line } from "./lines.js";

const INLINE_LABEL =
  /(?<=[\s;；，。？\ufffc\p{Script=Han}])[*+✓✔]?([(（]?)([\p{Lu}\p{Ll}\p{Script=Arabic}\p{Script=Thai}1-9])([.)）．、])|[②-⑨]|(?<=\s)①/gu;
const MAX_LABELS = 60;

interface Cut {
  offset: number;
  name: string;
  form: string;
  isLower: boolean;
  /** True after a tab or several spaces, which ordinary sentences do not have. */
  isSetApart: boolean;
}

function findCuts(text: string): Cut[] {
  const cuts: Cut[] = [];
  for (const { 0: whole, 1: opening = "", 2: name = whole, 3: closing = "", index } of text.matchAll(INLINE_LABEL)) {
    if (cuts.length === MAX_LABELS) break;
    if (/\d/.test(name) && closing === ".") continue;
    const isSetApart = /\t|\s\s/.test(text.slice(Math.max(0, index - 2), index));
    const isLower = name !== name.toUpperCase();
    cuts.push({ offset: index, name: normalizeLabel(name), form: opening + closing, isLower, isSetApart });
  }
  return cuts;
}

/** The cuts that continue the sequence from `first`. Choices in columns skip letters: "a. … c. …", then "b. … d. …". */
function followSequence(first: Cut, cuts: readonly Cut[]): Cut[] {
  const chain = [first];
  for (const [position, cut] of cuts.entries()) {
    const last = chain.at(-1)!;
    if (cut.offset <= last.offset + 2) continue;
    const isNext = follows(last.name, cut.name);
    const isAlike = cut.form === first.form && cut.isLower === first.isLower;
    const isInColumn = chain.length === 1 && (follows(last.name, cut.name, 2) || follows(last.name, cut.name, 3));
    const hasBetter = () => cuts.slice(position).some((other) => other.isSetApart && other.name === cut.name);
    if (cut.isSetApart ? isNext || (isInColumn && isAlike) : isNext && isAlike && !hasBetter()) chain.push(cut);
  }
  return chain;
}

/** `positions` receives, for each of the given lines, its position in the result. */
export function splitInlineChoices(lines: readonly Line[], positions: number[] = []): Line[] {
  const result: Line[] = [];
  let previousWasCut = false;
  for (const [position, line] of lines.entries()) {
    const offsets = chooseOffsets(line, () => lines.slice(position + 1, position + 6), previousWasCut);
    previousWasCut = offsets.length > 0;
    positions.push(result.length);
    result.push(...(previousWasCut ? splitLine(line, offsets) : [line]));
  }
  return result;
}

function chooseOffsets(line: Line, nextLines: () => Line[], previousWasCut: boolean): number[] {
  const cuts = findCuts(line.text);
  if (cuts.length === 0 || parseField(line)?.field) return [];
  const nextNames = nextLines().map(({ text }) => parseLabel(text)?.name ?? "");
  const restart = nextNames.findIndex((name) => isFirstLabel(name));
  const laterNames = (restart === -1 ? nextNames : nextNames.slice(0, restart)).map(foldLabel);
  // "A. John B. Watson" is one choice if choice B has a line of its own.
  const free = cuts.filter(({ name }) => isNumberLabel(name) || !laterNames.includes(foldLabel(name)));
  const label = parseLabel(line.text);
  if (label?.name) {
    const isLower = /\p{Ll}/u.test(line.text.slice(label.signEnd, label.end));
    const chain = followSequence({ ...label, offset: label.end - 2, isLower, isSetApart: true }, free).slice(1);
    const isSure = chain.every((cut) => cut.isSetApart) || isFirstLabel(label.name) || previousWasCut;
    const isStem = nextNames[0] === "A" || (isNumberLabel(label.name) && chain.length < 2 && !chain[0]?.isSetApart);
    if (chain.length > 0 && isSure && (!isStem || chain.every((cut) => cut.isSetApart)))
      return chain.map(({ offset }) => offset);
    if (!isNumberLabel(label.name)) return [];
  }
  const first = free.find(({ name, form }) => isFirstLabel(name) && (!isNumberLabel(name) || form === ""));
  if (!first || (isFirstLabel(nextNames[0] ?? "") && !isNumberLabel(nextNames[0]!))) return [];
  const chain = followSequence(first, free);
  const followsQuestion = first.isSetApart || /[?？:：]\s?$/.test(line.text.slice(first.offset - 2, first.offset));
  const isContinued = follows(chain.at(-1)!.name, nextNames[0] ?? "");
  return chain.length > 2 || isContinued || (followsQuestion && chain.length > 1)
    ? chain.map(({ offset }) => offset)
    : [];
}

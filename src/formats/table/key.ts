// Works out how a column of keys refers to the choices: by letter, by number or by text. A wrong guess would mark every
// paper wrongly, so if two styles both fit and give different answers, neither is chosen.
import { phrase, setOption } from "../../messages.js";
import { choiceLabel } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { cellText, type Cell } from "./table.js";
import { isNumber } from "./values.js";
import { normalizeText, parseTrueFalse } from "./vocabulary.js";

export const REFERENCE_STYLES = ["letter", "from-1", "from-0", "text"] as const;
/** The ways in which a key can refer to a choice. The second choice is "B", "2", "1" or its own text. */
export type ReferenceStyle = (typeof REFERENCE_STYLES)[number];

export interface RowWithKey {
  key: Cell | undefined;
  /** Empty cells are included, because letters and numbers count them too. */
  choices: readonly string[];
  /** The heading of each choice column, after `normalizeText`. */
  headings: readonly string[];
  /** Writes a key in Latin letters, if its column uses another alphabet. */
  toLatin: (key: string) => string;
}

const CHOICE_WORD_PREFIX =
  /^(?:option|choice|answer|opci[oó]n|respuesta|antwort|r[eé]ponse|opzione|risposta|op[cç][aã]o|resposta|alternativa|letra)[\s_-]*/i;
/** Marks that set the direction of writing, and other characters that cannot be seen. */
const INVISIBLE = /[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
export const normalizeForComparison = (text: string) =>
  text.normalize().toLowerCase().replace(INVISIBLE, "").replace(/\s+/g, " ").trim();

/** A spreadsheet with decimal commas turns the key "3,4" into the number 3.4. */
export const isTwoKeysAsDecimal = (key: string) => /^\d\.[1-9]$/.test(key) && key[0]! < key[2]!;

function splitKey(key: Cell | undefined): string[] {
  const parts = Array.isArray(key)
    ? key
    : cellText(key)
        .replace(/(?<=[^,;|/+&]\s)(?:and|y|und|et)(?=\s)/g, "")
        .replace(INVISIBLE, "")
        .split(/[\s,;|/+&，、；]/);
  return parts.map((part) => part.trim().replace(/^[(["']+|(?<![)\]"'.])[)\]"'.]+$/g, "")).filter(Boolean);
}

function resolveByLetter({ key, choices, headings, toLatin }: RowWithKey): number[] {
  const written = cellText(key);
  if (written.length > 1 && /\p{L}/u.test(written) && headings.includes(normalizeText(written)))
    return [headings.indexOf(normalizeText(written))];
  // A word in another script may be made of the first letters of its alphabet, so only single letters are converted.
  const text = /[^\0-\x7f\uff00-\uffef、]{2}|^\(?[a-z][.):]\s/i.test(written) ? written : toLatin(written);
  const [, letter, repeatedText] = /^\(?([a-z])[.):]\s+(\S.*)$/is.exec(text) ?? [];
  const letterToPosition = (label: string) => (/^[a-z]$/i.test(label) ? label.toUpperCase().charCodeAt(0) - 65 : -1);
  if (
    letter &&
    normalizeForComparison(repeatedText!) === normalizeForComparison(choices[letterToPosition(letter)] ?? "")
  )
    return [letterToPosition(letter)];
  // "ACD" means three choices. "BAD" does not, because its letters are not in alphabetical order. Nor does "AC" if one
  // of the choices is the text "AC".
  const isLetterSequence =
    /^(?=..)A?B?C?D?E?F?G?H?$/i.test(text) &&
    !choices.some((choice) => normalizeForComparison(choice) === normalizeForComparison(text));
  return (
    isLetterSequence ? Array.from(text) : splitKey(Array.isArray(key) ? key : text.replace(CHOICE_WORD_PREFIX, ""))
  ).map(letterToPosition);
}

function resolveByNumber({ key, choices }: RowWithKey, firstNumber: number): number[] {
  if (isTwoKeysAsDecimal(cellText(key)) && !choices.some(isNumber))
    return cellText(key)
      .split(".")
      .map((digit) => Number(digit) - firstNumber);
  // A spreadsheet may print 2 as 2.0 or 2,00.
  const cleanedKey = Array.isArray(key)
    ? key
    : cellText(key)
        .replace(CHOICE_WORD_PREFIX, "")
        .replace(/^(\d+)(?:\.0+|,00+)$/, "$1");
  const parts = splitKey(
    firstNumber === 1 && typeof cleanedKey === "string" ? cleanedKey.replace(/^(\d+),0$/, "$1") : cleanedKey,
  );
  return parts.map((part) => (/^\d{1,2}$/.test(part) ? Number(part) - firstNumber : -1));
}

function resolveByText({ key, choices }: RowWithKey): number[] {
  function findChoice(text: string): number {
    if (choices.includes(text)) return choices.indexOf(text);
    const truth = choices.length > 0 ? parseTrueFalse(text) : undefined;
    const normalized = normalizeForComparison(text);
    const matches = (choice: string) =>
      normalizeForComparison(choice) === normalized ||
      (truth !== undefined && choice.length > 1 && parseTrueFalse(choice) === truth);
    if (choices.some(matches)) return choices.filter(matches).length === 1 ? choices.findIndex(matches) : -1;
    // The choice may have kept its label, as in "B) Rome".
    const isLabelled = (choice: string, position: number) =>
      choice.startsWith(choiceLabel(position)) &&
      /^.[.)]? /.test(choice) &&
      normalizeForComparison(choice.slice(2)) === normalized;
    return text.length > 1 && choices.filter(isLabelled).length === 1 ? choices.findIndex(isLabelled) : -1;
  }
  if (Array.isArray(key)) return key.map((text) => findChoice(text.trim()));
  const whole = cellText(key);
  const lists = [whole.split(/[|\n]\s*/), whole.split(";"), whole.split(/,\s/)].filter(({ length }) => length > 1);
  const readings = [[whole], ...lists].map((parts) => parts.map((text) => findChoice(text.trim())));
  return readings.find((positions) => !positions.includes(-1)) ?? [-1];
}

/**
 * Returns the positions of the choices that a key refers to in one style, or undefined if it does not fit that style.
 */
export function resolveInStyle(row: RowWithKey, style: ReferenceStyle): number[] | undefined {
  const positions =
    style === "letter"
      ? resolveByLetter(row)
      : style === "text"
        ? resolveByText(row)
        : resolveByNumber(row, style === "from-1" ? 1 : 0);
  return positions.length > 0 && positions.every((position) => row.choices[position])
    ? [...new Set(positions)].sort((a, b) => a - b)
    : undefined;
}

/**
 * Returns the styles that a column of keys could be in. One style means that the column is clear, several mean that it
 * is ambiguous, and none means that no key refers to a choice.
 */
export function findPossibleStyles(rows: readonly RowWithKey[]): ReferenceStyle[] {
  const readings = REFERENCE_STYLES.map((style) => {
    const keys = rows.map((row) => resolveInStyle(row, style)?.join());
    return { style, keys, fitCount: keys.filter(Boolean).length };
  }).sort((a, b) => b.fitCount - a.fitCount);
  const best = readings[0]!;
  if (best.fitCount === 0) return [];
  // If the choice columns are headed A, B, C, …, a letter in the key refers to the column with that letter.
  if (best.style === "letter" && /a$/.test(rows[0]!.headings[0] ?? "")) return ["letter"];
  const competing = readings.slice(1).filter(({ keys }) => {
    const countRows = (test: (bestKey?: string, otherKey?: string) => unknown) =>
      keys.filter((key, row) => test(best.keys[row], key)).length;
    const [onlyBestFits, onlyOtherFits] = [
      countRows((bestKey, otherKey) => bestKey && !otherKey),
      countRows((bestKey, otherKey) => otherKey && !bestKey),
    ];
    // Another style competes if some row fits both styles with different answers. It is ruled out if many more rows fit
    // only the best style, because a few mistyped keys can fit another style by chance.
    return (
      countRows((bestKey, otherKey) => bestKey && otherKey && bestKey !== otherKey) > 0 &&
      onlyBestFits <= 5 * onlyOtherFits
    );
  });
  return [best, ...competing].map(({ style }) => style);
}

/**
 * Whether numeric keys could be the right answers themselves, with the choice columns holding only wrong answers. In
 * the row "1 + 1?, 3, 4, 5, 2", the key 2 may mean the second choice or the answer "2".
 */
export function numbersMayBeAnswers(rows: readonly RowWithKey[], styles: readonly ReferenceStyle[]): boolean {
  const numberStyle = styles.find((style) => style === "from-0" || style === "from-1");
  if (!numberStyle || rows.some((row) => resolveInStyle(row, "text"))) return false;
  if (/(?<!\d)[2b]$/.test(rows[0]!.headings[0] ?? "")) return true;
  const fittingRows = rows.filter((row) => resolveInStyle(row, numberStyle));
  // If many keys are all small enough to be the number of a choice, they are unlikely to be the answers themselves.
  return (
    fittingRows.length < Math.max(8, rows.length / 2) &&
    fittingRows.every(({ choices }) => choices.filter(Boolean).every(isNumber))
  );
}

/** Whether some keys can only be letters, and others only texts. */
export function mixesLettersAndTexts(rows: readonly RowWithKey[]): boolean {
  const fitsOnly = (style: ReferenceStyle, other: ReferenceStyle) =>
    rows.some((row) => resolveInStyle(row, style) && !resolveInStyle(row, other));
  return fitsOnly("text", "letter") && fitsOnly("letter", "text");
}

/**
 * Returns the positions of a row's right choices. A key that does not fit the column's style is accepted only if it has
 * one possible meaning.
 */
export function resolveKey(row: RowWithKey, style: ReferenceStyle, isMixed: boolean): number[] {
  const text = cellText(row.key);
  const [asLetter, asText] = isMixed ? [resolveInStyle(row, "letter"), resolveInStyle(row, "text")] : [];
  if (asLetter && asText && asLetter.join() !== asText.join()) {
    throw new InvalidQuestion(
      phrase`the answer ${quote(text)} is the letter of one choice and the text of another, and this column uses both letters and texts.${setOption("answerAs", { value: "letter or text" })}`,
    );
  }
  const isLoneLetterOrNumber = /^(?:[a-z]|\d{1,2})$/i.test(text) && parseTrueFalse(text) === undefined;
  const positions =
    resolveInStyle(row, style) ??
    (isLoneLetterOrNumber ? undefined : resolveInStyle(row, "text")) ??
    (style === "text" ? resolveInStyle(row, "letter") : undefined);
  if (positions) return positions;
  const last = row.choices.findLastIndex(Boolean);
  const range = {
    letter: `A to ${choiceLabel(last)}`,
    "from-1": `1 to ${last + 1}`,
    "from-0": `0 to ${last}`,
    text: "",
  }[style];
  if (style === "text")
    throw new InvalidQuestion(
      `the answer is ${quote(text)}, which is not the text of one of the choices. Check its spelling.`,
    );
  const hasGap = row.choices.slice(0, last).includes("");
  throw new InvalidQuestion(
    `the answer is ${quote(text)}, but the question has only choices ${range}${hasGap ? ", and not all of them are filled in" : ""}.`,
  );
}

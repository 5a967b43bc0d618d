// Works out what a column of keys means. A wrong guess would mark every paper wrongly, so where two meanings fit
// and give different answers, none is chosen.
import { phrase, setOption } from "../../messages.js";
import { choiceLabel } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { textOf, type Cell } from "./table.js";
import { isNumber } from "./values.js";
import { fold, truthOf } from "./vocabulary.js";

export const POINTER_STYLES = ["letter", "from-1", "from-0", "text"] as const;
/** The ways in which a key can point at choices. */
export type PointerStyle = (typeof POINTER_STYLES)[number];

export interface KeyedRow {
  key: Cell | undefined;
  /** Empty cells keep their places, since letters and numbers count them. */
  choices: readonly string[];
  /** The folded heading of each choice's column. */
  headings: readonly string[];
}

const NAMED =
  /^(?:option|choice|answer|opci[oó]n|respuesta|antwort|r[eé]ponse|opzione|risposta|op[cç][aã]o|resposta|alternativa|letra)[\s_-]*/i;
const loosely = (text: string) => text.normalize().toLowerCase().replace(/\s+/g, " ").trim();

function partsOf(key: Cell | undefined): string[] {
  const parts = Array.isArray(key) ? key : textOf(key).split(/\s*[,;|/+&]\s*|\s+(?:and|y|und|et)\s+|\s+/);
  return parts.map((part) => part.trim().replace(/^[(["']+|[)\]"'.]+$/g, "")).filter(Boolean);
}

function byLetter({ key, choices, headings }: KeyedRow): number[] {
  const text = textOf(key);
  if (text.length > 1 && /\p{L}/u.test(text) && headings.includes(fold(text))) return [headings.indexOf(fold(text))];
  const [, letter, repeated] = /^\(?([a-z])[.):]\s+(.+)$/is.exec(text) ?? [];
  const placeOf = (label: string) => (/^[a-z]$/i.test(label) ? label.toUpperCase().charCodeAt(0) - 65 : -1);
  if (letter && loosely(repeated!) === loosely(choices[placeOf(letter)] ?? "")) return [placeOf(letter)];
  // Letters run together only in rising order, and not as the text of a choice: "ACD", but not "BAD" or "AC".
  const isRun = /^(?=..)A?B?C?D?E?F?G?H?$/i.test(text) && !choices.some((choice) => loosely(choice) === loosely(text));
  return (isRun ? Array.from(text) : partsOf(Array.isArray(key) ? key : text.replace(NAMED, ""))).map(placeOf);
}

function byNumber({ key }: KeyedRow, first: number): number[] {
  // A spreadsheet may print 2 as 2.0 or 2,00.
  const whole = Array.isArray(key)
    ? key
    : textOf(key)
        .replace(NAMED, "")
        .replace(/^(\d+)(?:\.0+|,00+)$/, "$1");
  const parts = partsOf(first === 1 && typeof whole === "string" ? whole.replace(/^(\d+),0$/, "$1") : whole);
  return parts.map((part) => (/^\d{1,2}$/.test(part) ? Number(part) - first : -1));
}

function byText({ key, choices }: KeyedRow): number[] {
  function find(text: string): number {
    if (choices.includes(text)) return choices.indexOf(text);
    const truth = choices.length > 0 ? truthOf(text) : undefined;
    const fits = (choice: string) =>
      loosely(choice) === loosely(text) || (truth !== undefined && choice.length > 1 && truthOf(choice) === truth);
    return choices.filter(fits).length === 1 ? choices.findIndex(fits) : -1;
  }
  if (Array.isArray(key)) return key.map((text) => find(text.trim()));
  const readings = [/$^/, /\s*[|\n]\s*/, /\s*;\s*/, /,\s+/].map((separator) => textOf(key).split(separator).map(find));
  return readings.find((places) => !places.includes(-1)) ?? [-1];
}

/** The places that a key points at in one style, or undefined if it makes no sense in that style. */
function point(row: KeyedRow, style: PointerStyle): number[] | undefined {
  const places =
    style === "letter" ? byLetter(row) : style === "text" ? byText(row) : byNumber(row, style === "from-1" ? 1 : 0);
  return places.length > 0 && places.every((place) => row.choices[place])
    ? [...new Set(places)].sort((a, b) => a - b)
    : undefined;
}

/** The styles that a column could be in. Exactly one settles it; none means that it points at no choice. */
export function possibleStyles(rows: readonly KeyedRow[]): PointerStyle[] {
  const readings = POINTER_STYLES.map((style) => {
    const keys = rows.map((row) => point(row, style)?.join());
    return { style, keys, fits: keys.filter(Boolean).length };
  }).sort((a, b) => b.fits - a.fits);
  const best = readings[0]!;
  if (best.fits === 0) return [];
  // Under columns that are headed by letters, a letter is a letter.
  if (best.style === "letter" && /a$/.test(rows[0]!.headings[0] ?? "")) return ["letter"];
  const rivals = readings.slice(1).filter(({ keys }) => {
    const count = (test: (ours?: string, theirs?: string) => unknown) =>
      keys.filter((key, row) => test(best.keys[row], key)).length;
    const [onlyOurs, onlyTheirs] = [count((ours, theirs) => ours && !theirs), count((ours, theirs) => theirs && !ours)];
    // A few mistyped keys do not make a rival, but a row that fits both differently does, unless many rows rule it out.
    return count((ours, theirs) => ours && theirs && ours !== theirs) > 0 && onlyOurs <= 5 * onlyTheirs;
  });
  return [best, ...rivals].map(({ style }) => style);
}

/** Whether keys that count choices could as well be the right answers, beside columns that hold only wrong ones. */
export function mayBeFurtherChoices(rows: readonly KeyedRow[], styles: readonly PointerStyle[]): boolean {
  const counting = styles.find((style) => style === "from-0" || style === "from-1");
  if (!counting || rows.some((row) => point(row, "text"))) return false;
  if (/(?<!\d)[2b]$/.test(rows[0]!.headings[0] ?? "")) return true;
  const fitting = rows.filter((row) => point(row, counting));
  // Many real answers would not all be small enough to count a choice.
  return (
    fitting.length < Math.max(8, rows.length / 2) &&
    fitting.every(({ choices }) => choices.filter(Boolean).every(isNumber))
  );
}

/** Whether some keys can only be letters, and others only texts. */
export function mixesLettersAndTexts(rows: readonly KeyedRow[]): boolean {
  const fitsOnly = (style: PointerStyle, other: PointerStyle) =>
    rows.some((row) => point(row, style) && !point(row, other));
  return fitsOnly("text", "letter") && fitsOnly("letter", "text");
}

/** The places of a row's right choices. A row may stray from the column's style only where it can mean one thing. */
export function resolveKey(row: KeyedRow, style: PointerStyle, isMixed: boolean): number[] {
  const text = textOf(row.key);
  const [asLetter, asText] = isMixed ? [point(row, "letter"), point(row, "text")] : [];
  if (asLetter && asText && asLetter.join() !== asText.join()) {
    throw new InvalidQuestion(
      phrase`the answer ${quote(text)} is the letter of one choice and the text of another, and the column has both kinds.${setOption("answerAs", { value: "letter or text" })}`,
    );
  }
  const isBare = /^(?:[a-z]|\d{1,2})$/i.test(text) && truthOf(text) === undefined;
  const places =
    point(row, style) ??
    (isBare ? undefined : point(row, "text")) ??
    (style === "text" ? point(row, "letter") : undefined);
  if (places) return places;
  const last = row.choices.findLastIndex(Boolean);
  const range = {
    letter: `A to ${choiceLabel(last)}`,
    "from-1": `1 to ${last + 1}`,
    "from-0": `0 to ${last}`,
    text: "",
  }[style];
  if (style === "text")
    throw new InvalidQuestion(`the answer is ${quote(text)}, which is not the text of one of the choices.`);
  const hasGap = row.choices.slice(0, last).includes("");
  throw new InvalidQuestion(
    `the answer is ${quote(text)}, but the question has only choices ${range}${hasGap ? ", and not all of them are filled in" : ""}.`,
  );
}

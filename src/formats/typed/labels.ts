// The labels of choices, such as "b)", "В." or "②", and the signs that may stand before them.

const ALPHABETS = [
  "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
  "АБВГДЕЖЗИК",
  "АБВГДЂЕЖ",
  "АБВГҐДЕ",
  "ΑΒΓΔΕΖΗΘ",
  "ابجدهوز",
  "אבגדהוז",
  "कखगघङच",
  "अबसद",
  "কখগঘঙ",
  "กขคงจฉ",
  "가나다라마바",
  "アイウエオカ",
  "甲乙丙丁戊己",
  "ԱԲԳԴԵԶ",
  "ᲐᲑᲒᲓᲔᲕ",
  "ሀለሐመሠ",
  // Latin and Cyrillic letters, as people spell them by their sound.
  "ABCÇDE",
  "ABSDEF",
  "ABVGDE",
  "ABCДEF",
  "АБСДЕ",
  "АБЦДЕ",
].map((letters) => Array.from(letters));

const LOOK_ALIKES = new Map(Array.from("АВСЕНКΑΒΕΖΗ", (letter, position) => [letter, "ABCEHKABEZH"[position]!]));

/** One spelling for a label: upper case, with ASCII digits, and without a circle or a wide form. */
export function normalizeLabel(label: string): string {
  if (/^[A-Z\d]+$/.test(label)) return label;
  return withPlainLabels(label.normalize("NFKC").toUpperCase()).replace(/^(?:[أإ]|الف)$/, "ا");
}

/** Writes digits in ASCII, and removes the marks that only set the direction of text or stretch an Arabic letter. */
export function withPlainLabels(text: string): string {
  return text
    .replace(/[ـ\u200e\u200f]/g, "")
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[०-९০-৯]/g, (digit) => String((digit.charCodeAt(0) % 16) - 6));
}

/** Letters of different alphabets that look the same, such as the Latin and the Cyrillic "C", give the same result. */
export const foldLabel = (label: string) => LOOK_ALIKES.get(label) ?? label;

const NUMBERS = Array.from({ length: 26 }, (_, position) => String(position + 1));
const SEQUENCES = [...ALPHABETS.map((letters) => letters.map(foldLabel)), NUMBERS];
const FIRST_LABELS = new Set(SEQUENCES.map(([first]) => first));

export const isFirstLabel = (label: string) => FIRST_LABELS.has(foldLabel(label));

const DISTANCES = new Set(
  SEQUENCES.flatMap((labels) =>
    labels.flatMap((label, at) => [1, 2, 3].map((by) => `${label} ${by} ${labels[at + by]}`)),
  ),
);

/** Whether `label` comes `distance` places after `previous` in some alphabet. */
export const follows = (previous: string, label: string, distance = 1) =>
  DISTANCES.has(`${foldLabel(previous)} ${distance} ${foldLabel(label)}`);

/** The alphabet whose first letters are exactly these labels, in any order. */
export function findAlphabet(labels: readonly string[]): readonly string[] | undefined {
  const folded = new Set(labels.map(foldLabel));
  return SEQUENCES.find((sequence) => labels.every((_, position) => folded.has(sequence[position] ?? "")));
}

/** The position of a letter in its own alphabet, or -1. */
export const positionInAlphabet = (letter: string) =>
  ALPHABETS.find((letters) => letters.includes(letter))?.indexOf(letter) ?? -1;

export interface Label {
  /** The sign before the label, such as "*" or "[x]". It is empty if there is none. */
  sign: string;
  /** The normalised letter or number. It is empty if the line has only a sign. */
  name: string;
  /** The punctuation around the name, such as "()". */
  form: string;
  /** Where the text starts after the sign, and after the whole label. */
  signEnd: number;
  end: number;
}

const SIGN =
  /^(?:[-*•] {0,3}(?=[[(][ xX✓✔*+]?[\])]|[✓✔✅☑☐]))?(\[[ xXхХ✓✔*+-]?\]|\([ *+✓]?\)|<variant\w{0,10}>|[-–—+*=#~•●○◯◦▪■□☐☑☒✓✔✅√❌✗✘→])\ufe0f?(?:(?<=[+-]):)?\s*/u;
const CHOICE_WORD = /^(?:option|choice|opción|alternativa|вариант) ?(?=[\p{L}\d][:.)])/iu;
const NAME =
  /^([([（]?) ?(\p{L}|الف|[iv]{2,4}|[IV]{2,4}|\p{Nd}{1,2})ـ?[\u200e\u200f]? ?(\.\)|\.-|[.)\]）．、:：]|[-–/](?=\s))\s*|^([①-⑳Ⓐ-ⓩ])\s*/u;

/** A line of C or of a script, whose "#" is neither the sign of a question nor that of a choice. */
export const isDirective = (text: string) =>
  /^#(?: ?include ?[<"]|(?:define|undef|ifn?def|if|pragma) |endif|else|!\/)/.test(text);

export function parseLabel(text: string): Label | undefined {
  if (isDirective(text)) return undefined;
  const [signText = "", sign = ""] = SIGN.exec(text) ?? [];
  const signEnd = signText.length + (CHOICE_WORD.exec(text.slice(signText.length))?.[0].length ?? 0);
  const match = NAME.exec(text.slice(signEnd));
  const isDecimal = match && /^\d+[.:]$/.test(match[0]) && /\d/.test(text[signEnd + match[0].length] ?? "");
  if (!match || isDecimal) return sign ? { sign, name: "", form: "", signEnd, end: signEnd } : undefined;
  const [whole, opening = "", name, closing = "", circled] = match;
  return {
    sign,
    name: normalizeLabel(name ?? circled!),
    form: opening + closing,
    signEnd,
    end: signEnd + whole.length,
  };
}

/** Reads "c Sunday", where the author left out the punctuation. Only its neighbours can show that it is a label. */
export function parseBareLabel(text: string): Label | undefined {
  const [whole, name] = /^(\p{L})(?:[\s,]+|(?=\p{Script=Han}))/u.exec(text) ?? [];
  return whole ? { sign: "", name: normalizeLabel(name!), form: "", signEnd: 0, end: whole.length } : undefined;
}

export const ROMAN_NUMBERS = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII"];

export const isNumberLabel = (name: string) => /^\d/.test(name);

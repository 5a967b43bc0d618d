// Splits a text into words and signs, and says what each of them can mean. Intl.Segmenter is far too slow for this.
import { ALPHABETS, LAST, ORDINALS, ROMAN_NUMERALS, VOCABULARY } from "./vocabulary.js";

export type Role = keyof typeof VOCABULARY | "last";

export interface Label {
  kind: "letter" | "number" | "roman" | "ordinal";
  /** The place in a list that the label stands for, counted from 0. */
  place: number;
}

export interface Token {
  text: string;
  isWord: boolean;
  roles: readonly Role[];
  label: Label | undefined;
}

const MAX_CACHED_TOKENS = 50_000;
const MAX_WORD_LENGTH = 40;

const UNSPACED = "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}";
/** The zero of each script whose digits can number a list. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];

/** Lower case, without the marks that writers often leave out. Accents stay: they tell "é" from the label "e". */
function fold(word: string): string {
  return word
    .toLowerCase()
    .replace(/[\u0307\u064b-\u0652\u0640]/g, "")
    .replace(/[أإآ]/g, "ا")
    .replace(/[یى]/g, "ي")
    .replace(/ک/g, "ك");
}

const wordsOf = (list: string) => fold(list.normalize("NFKC")).split(/\s+/);

const ROLES = new Map<string, Role[]>();
for (const [role, list] of Object.entries({ ...VOCABULARY, last: LAST }))
  for (const word of wordsOf(list)) ROLES.set(word, [...(ROLES.get(word) ?? []), role as Role]);

const LABELS = new Map<string, Label>([
  ...ALPHABETS.flatMap((list) => wordsOf(list).map((word, place) => [word, { kind: "letter", place }] as const)),
  // The Cyrillic letter that is typed for the Latin C.
  ["с", { kind: "letter", place: 2 }],
  ...wordsOf(ROMAN_NUMERALS).map((word, place) => [word, { kind: "roman", place }] as const),
  ...ORDINALS.flatMap((list, place) => wordsOf(list).map((word) => [word, { kind: "ordinal", place }] as const)),
]);

/** Every start of a stem such as "choice*". Most words leave this set after a letter or two, and need no more look-ups. */
const STEM_STARTS = new Set(
  [...ROLES.keys(), ...LABELS.keys()]
    .filter((word) => word.endsWith("*"))
    .flatMap((stem) => Array.from({ length: stem.length - 1 }, (_, end) => stem.slice(0, end + 1))),
);

const isUnspaced = new RegExp(`^[${UNSPACED}]`, "u");
const UNSPACED_WORDS = [...ROLES.keys(), ...LABELS.keys()]
  .filter((word) => isUnspaced.test(word) && !/^[ก-ฮア-オ]$/.test(word))
  .sort((a, b) => b.length - a.length);
const UNSPACED_WORD = new RegExp(`${UNSPACED_WORDS.join("|")}|[\\p{sc=Han}\\p{sc=Hiragana}]`, "gu");

const ASCII_TOKEN = /\d+(?:[.,]\d+)*[a-z]*|[a-z][a-z\d]*|\S/gi;
const TOKEN = new RegExp(
  `[${UNSPACED}ー]+|\\p{sc=Hangul}+|\\d+(?:[.,]\\d+)*[a-z]*|\\p{L}(?:(?![${UNSPACED}\\p{sc=Hangul}])[\\p{L}\\p{M}\\d])*|\\S`,
  "gu",
);

/** Writes labels in one way, and puts spaces around the words that a script joins to them. */
function separateWords(text: string): string {
  return text
    .replace(/[\u2460-\u2473\u24b6-\u24e9\u3260-\u327b\u32d0-\u32d4]/g, "($&)")
    .replace(/[\u2776-\u2793]/g, (sign) => `(${((sign.charCodeAt(0) - 0x2776) % 10) + 1})`)
    .normalize("NFKC")
    .replace(/[\u0660-\u0669\u06f0-\u06f9\u0966-\u096f\u09e6-\u09ef\u0e50-\u0e59]/g, (digit) =>
      String(digit.charCodeAt(0) - ZEROS.findLast((zero) => zero <= digit.charCodeAt(0))!),
    )
    .replace(/(?<=[א-ת])["'׳״]|\p{Cf}/gu, "")
    .replace(/(?<![א-ת\u0621-\u064a])([וو])(?=(?:[א-הأابجد](?![א-ת\u0621-\u06ff])|ال))/g, "$1 ")
    .replace(/(?<![가-힣])([가나다라마번\u1100-\u1106])([와과는은만])(?![가-힣])/g, "$1 $2")
    .replace(UNSPACED_WORD, " $& ");
}

function describeToken(text: string): Token {
  const word = fold(text);
  const roles = [...(ROLES.get(word) ?? [])];
  let label = LABELS.get(word);
  let longest = 0;
  while (longest < word.length && STEM_STARTS.has(word.slice(0, longest + 1))) longest++;
  for (let length = longest; length > 0; length--) {
    const stem = `${word.slice(0, length)}*`;
    roles.push(...(ROLES.get(stem) ?? []));
    label ??= LABELS.get(stem);
  }
  const number = /^([1-9])(st|nd|rd|th|[aoe]|er|re)?$/.exec(word);
  if (number) label = { kind: number[2] ? "ordinal" : "number", place: Number(number[1]) - 1 };
  return { text, isWord: /^[\p{L}\p{N}]/u.test(text), roles, label };
}

const cachedTokens = new Map<string, Token>();

function getToken(text: string): Token {
  let token = cachedTokens.get(text);
  if (token) return token;
  if (cachedTokens.size >= MAX_CACHED_TOKENS) cachedTokens.clear();
  token = describeToken(text);
  if (text.length <= MAX_WORD_LENGTH) cachedTokens.set(text, token);
  return token;
}

export function tokenize(text: string): Token[] {
  const isAscii = !/[^\s -~]/.test(text);
  const isLatin = isAscii || !/[^\s -~¡¿À-ž‘’“”–]/.test(text);
  const parts = isAscii ? text.match(ASCII_TOKEN) : (isLatin ? text : separateWords(text)).match(TOKEN);
  // "1,3" is a list of labels as often as it is a number.
  const hasLists = parts?.some((part) => part[1] === ",");
  const split = hasLists ? parts!.flatMap((part) => (/^\d(?:,\d)+$/.test(part) ? Array.from(part) : part)) : parts;
  return (split ?? []).map(getToken);
}

export function hasRole(token: Token | undefined, ...roles: Role[]): boolean {
  return token !== undefined && token.roles.length > 0 && roles.some((role) => token.roles.includes(role));
}

/** Whether a token is a word about the question's subject, and not one that choices use for each other. */
export function isOrdinary(token: Token | undefined): boolean {
  return token !== undefined && token.isWord && !token.label && token.roles.every((role) => role === "subject");
}

// Folds a text into the form in which papers and questions are compared: lower case, without accents, with one kind of
// quotation mark and dash, and with one space for any run of white space.

export interface FoldedText {
  source: string;
  text: string;
  /** The offset in `source` of each character of `text`, and then the length of `source`. */
  offsets: number[];
}

const SEPARATOR = 1;
const LETTER = 2;
/** A letter of a script that is written without spaces, or a symbol. A word can start or end at any of them. */
const UNSPACED = 3;
const UNSPACED_PATTERN =
  /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}\p{S}#%&]/u;

const kindByCode = new Uint8Array(0x10000);

function kindOf(code: number): number {
  if (kindByCode[code]) return kindByCode[code];
  const character = String.fromCharCode(code);
  const isSeparator = /[\s\p{P}|]/u.test(character) && !"#%&".includes(character);
  return (kindByCode[code] = isSeparator ? SEPARATOR : UNSPACED_PATTERN.test(character) ? UNSPACED : LETTER);
}

/** Whether a character is a space or a punctuation mark, which people retype more freely than letters. */
export const isSeparator = (code: number) => kindOf(code) === SEPARATOR;
export const isDigit = (code: number) => code >= 48 && code <= 57;

export function isInsideWord(text: string, position: number): boolean {
  if (position <= 0 || position >= text.length) return false;
  return kindOf(text.charCodeAt(position - 1)) === LETTER && kindOf(text.charCodeAt(position)) === LETTER;
}

export function countLetters(text: string): number {
  let count = 0;
  for (let position = 0; position < text.length; position++) if (!isSeparator(text.charCodeAt(position))) count++;
  return count;
}

function foldCharacter(character: string): string {
  // U+0338 is kept, because it is the stroke that makes = into ≠.
  return character
    .replace(/[`´\p{Pi}\p{Pf}"„‚]/u, "'")
    .normalize("NFKD")
    .toUpperCase()
    .toLowerCase()
    .replace(/[\s\p{Cc}]/gu, " ")
    .replace(/[\u0300-\u0337]|\p{Cf}|\p{Variation_Selector}|\p{Noncharacter_Code_Point}/gu, "")
    .replace(/[\p{Pd}−]/gu, "-");
}

const LAM = "\u0644";
/** Alef, and the marks that a decomposed alef can have. */
const ALEF_PARTS = "\u0627\u0653\u0654\u0655";

/** Arabic prints lam and alef as one shape, and a PDF's text has the two in the wrong order. So both orders fold alike. */
function moveBeforeLams(characters: string[]): void {
  const last = characters.length - 1;
  for (let at = last; at > last - 3 && characters[at - 1] === LAM; at--)
    [characters[at - 1], characters[at]] = [characters[at]!, LAM];
}

const foldedByCode = new Array<string | undefined>(0x10000);

export function fold(source: string): FoldedText {
  const characters: string[] = [];
  const offsets: number[] = [];
  for (let offset = 0; offset < source.length; offset++) {
    const code = source.codePointAt(offset)!;
    const folded =
      code > 0xffff
        ? foldCharacter(String.fromCodePoint(code))
        : (foldedByCode[code] ??= foldCharacter(source.charAt(offset)));
    for (let i = 0; i < folded.length; i++) {
      if (folded[i] === " " && (characters.at(-1) ?? " ") === " ") continue;
      characters.push(folded[i]!);
      offsets.push(offset);
      if (characters.at(-2) === LAM && ALEF_PARTS.includes(folded[i]!)) moveBeforeLams(characters);
    }
    if (code > 0xffff) offset++;
  }
  offsets.push(source.length);
  return { source, text: characters.join(""), offsets };
}

export const foldText = (source: string) => fold(source).text.trimEnd();

const TERM_LENGTH = 6;

/**
 * Calls `visit` with a hash of each search term. A term is a word, or a piece of a long word, so that a typing error
 * spoils little. In a script without spaces, each character and the one after it are a term.
 */
export function forEachTerm(text: string, visit: (term: number, position: number) => void): void {
  for (let start = 0; start < text.length; start++) {
    const kind = kindOf(text.charCodeAt(start));
    if (kind === SEPARATOR) continue;
    const limit = Math.min(text.length, start + (kind === UNSPACED ? 2 : TERM_LENGTH));
    let [hash, end] = [0x811c9dc5, start];
    for (; end < limit && kindOf(text.charCodeAt(end)) === kind; end++)
      hash = Math.imul(hash ^ text.charCodeAt(end), 0x01000193);
    visit((hash ^ (hash >>> 15)) & 0x3fffffff, start);
    if (kind === LETTER) start = end - 1;
  }
}

import chardet from "chardet";
import iconv from "iconv-lite";

/**
 * The preferred code page comes first. A general detector cannot tell these apart in a short text, so this file scores
 * them itself.
 */
const LATIN_CODE_PAGES = ["windows-1252", "macintosh", "cp850", "windows-1250", "iso-8859-2", "windows-1254"];

/**
 * Each string has the non-ASCII letters of one language. Correctly decoded text mostly uses letters from one string.
 */
const ALPHABETS = [
  "áéíóúñüï",
  "äöüßé",
  "àâçéèêëîïôùûœ",
  "àèéìòù",
  "áàâãçéêíóôõú",
  "åäöæøé",
  "ąćęłńóśźż",
  "áčďéěíňóřšťúůýž",
  "áéíóöőúüű",
  "çğıöşü",
  "ăâîşţ",
];
const COMMON_SYMBOLS = "‘’“”„–—…«»¿¡°ºª€£µ±×÷²³½¼¾§©®™•·\u00a0";

/** The score is higher the more the non-ASCII characters look like real text, and not like wrongly decoded bytes. */
function scorePlausibility(text: string): number {
  const scoreByLanguage = ALPHABETS.map(() => 0);
  let score = 0;
  for (const { 0: character, index } of text.matchAll(/[^\0-\x7f]/g)) {
    const [before, after] = [text.charAt(index - 1), text.charAt(index + 1)];
    const lower = character.toLowerCase();
    if (COMMON_SYMBOLS.includes(character)) {
      const isInsideWord = /\p{L}/u.test(before) && /\p{L}/u.test(after);
      score += !isInsideWord || "’–—·\u00a0".includes(character) ? 1 : -1;
    } else if (!/\p{L}/u.test(character) || (character !== lower && /\p{Ll}/u.test(before))) {
      score--;
    } else {
      ALPHABETS.forEach((alphabet, language) => (scoreByLanguage[language]! += alphabet.includes(lower) ? 1 : 0.4));
    }
  }
  return score + Math.max(...scoreByLanguage);
}

/** Returns the most likely code page of a text that is not Unicode. */
export function guessCodePage(bytes: Buffer): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 100);
  const sample = bytes.subarray(start, start + 200_000);
  const nonAsciiRuns = sample.toString("latin1").match(/[\x80-\xff]+/g) ?? [];
  // In a Latin script, a non-ASCII byte usually stands alone. In other scripts, such bytes form whole words.
  if (nonAsciiRuns.join("").length > 2 * nonAsciiRuns.length) {
    // The detector gets only those words, because markup and English around them would make it guess a Latin script.
    const words = sample.toString("latin1").match(/(?:[\x80-\xff][\x40-\x7e]?)+/g) ?? [];
    const detected = chardet.detect(Buffer.from(words.join(" "), "latin1"));
    if (detected && iconv.encodingExists(detected) && !/^utf/i.test(detected)) return detected;
  }
  const scores = LATIN_CODE_PAGES.map((codePage) => scorePlausibility(iconv.decode(sample, codePage)));
  return LATIN_CODE_PAGES[scores.indexOf(Math.max(...scores))]!;
}

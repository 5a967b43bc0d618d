import chardet from "chardet";
import iconv from "iconv-lite";

/** In the order of preference. On short texts a general detector cannot tell these apart, so they are scored here. */
const LATIN_PAGES = ["windows-1252", "macintosh", "cp850", "windows-1250", "iso-8859-2", "windows-1254"];

/** The letters beyond ASCII of one language each. A right guess keeps mostly to one of them. */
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
const COMMON_SIGNS = "‘’“”„–—…«»¿¡°ºª€£µ±×÷²³½¼¾§©®™•·\u00a0";

function plausibility(text: string): number {
  const counts = ALPHABETS.map(() => 0);
  let score = 0;
  for (const { 0: character, index } of text.matchAll(/[^\0-\x7f]/g)) {
    const [before, after] = [text.charAt(index - 1), text.charAt(index + 1)];
    const lower = character.toLowerCase();
    if (COMMON_SIGNS.includes(character)) {
      const isInsideWord = /\p{L}/u.test(before) && /\p{L}/u.test(after);
      score += !isInsideWord || "’–—·\u00a0".includes(character) ? 1 : -1;
    } else if (!/\p{L}/u.test(character) || (character !== lower && /\p{Ll}/u.test(before))) {
      score--;
    } else {
      ALPHABETS.forEach((alphabet, language) => (counts[language]! += alphabet.includes(lower) ? 1 : 0.4));
    }
  }
  return score + Math.max(...counts);
}

/** The likeliest code page of text that is not Unicode. */
export function guessCodePage(bytes: Buffer): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 100);
  const sample = bytes.subarray(start, start + 200_000);
  const runs = sample.toString("latin1").match(/[\x80-\xff]+/g) ?? [];
  // In a Latin script, bytes beyond ASCII mostly stand alone; in other scripts they make whole words.
  if (runs.join("").length > 2 * runs.length) {
    // The words alone, since markup and English around them would pull the detector towards Latin.
    const words = sample.toString("latin1").match(/(?:[\x80-\xff][\x40-\x7e]?)+/g) ?? [];
    const detected = chardet.detect(Buffer.from(words.join(" "), "latin1"));
    if (detected && iconv.encodingExists(detected) && !/^utf/i.test(detected)) return detected;
  }
  const scores = LATIN_PAGES.map((page) => plausibility(iconv.decode(sample, page)));
  return LATIN_PAGES[scores.indexOf(Math.max(...scores))]!;
}

// The letters that label choices, in several scripts.

const LATIN = "abcdefgh";
const ALPHABETS = [
  LATIN,
  "абвгде",
  "αβγδε",
  "ابجده",
  "אבגדה",
  "กขคงจ",
  "कखगघ",
  "কখগঘ",
  "アイウエオ",
  "가나다라마",
  "甲乙丙丁",
];
/** People who type in Cyrillic or Greek often write A, B, C and E with the letters that look the same. */
const LOOKS_LATIN = /^[авсеαβε]$/;

const fold = (text: string) => text.normalize("NFKC").toLowerCase().replace(/[أإ]/g, "ا");

/** The position of a letter in its own alphabet, counted from 0. Only the first few letters label choices. */
export function positionOfLetter(letter: string): number | undefined {
  const folded = fold(letter);
  if (folded.length !== 1) return undefined;
  return ALPHABETS.find((alphabet) => alphabet.includes(folded))?.indexOf(folded);
}

/**
 * Returns a function that writes the keys of a column in Latin letters. The Cyrillic "В" may be the third letter or a
 * B, so another alphabet is used only if the keys or the choices' headings have a letter that cannot pass for Latin.
 */
export function createKeyTransliterator(keys: readonly string[], headings: readonly string[]): (key: string) => string {
  const letters = new Set(
    [...keys.filter((key) => key.length === 1), ...headings.map((name) => name.slice(-1))].map(fold),
  );
  const alphabet = ALPHABETS.slice(1).find((candidate) =>
    Array.from(candidate).some((letter) => letters.has(letter) && !LOOKS_LATIN.test(letter)),
  );
  const hasLatinKeys = keys.some((key) => /^[b-h]$/i.test(key));
  const toLatin = (letter: string) => {
    if (!alphabet)
      return { а: "a", с: "c" }[letter] ?? (letter === "в" && (hasLatinKeys || letters.has("с")) ? "b" : letter);
    return hasLatinKeys && letter === "в" ? letter : (LATIN[alphabet.indexOf(letter)] ?? letter);
  };
  return (key) => (key.length > 20 || !/[^\0-\x7f]/.test(key) ? key : Array.from(fold(key), toLatin).join(""));
}

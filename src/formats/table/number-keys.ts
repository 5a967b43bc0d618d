// Reads the numerical keys of a table, and tells them from short answers that only look like numbers.
import type { QuestionFields } from "../../questions/edit.js";
import { InvalidNumber, PLUS_MINUS, readNumberKey, toCommonUnit } from "../../questions/number-key.js";
import { isCurrency, normaliseNumberText, readQuantities, removeFloatError } from "../../questions/number.js";
import { isKnownUnit } from "../../questions/units.js";
import { quote } from "../../wording.js";

/** Texts that can be read as a number, but are more often something else, or are asked for in that very form. */
const NOT_QUANTITIES = [
  /^0\d|^\+\d[\d ]{6}|^\d{16}/, // A code such as 007, a phone number, or more digits than a number keeps
  /^(?!.*000$)\d+(?:[ .,']\d{2,3}){2,}$(?<!,\d{3}\.\d+|\.\d{3},\d+)|^(?!.*000$)\d+ \d{3}$/, // 555 123 456, 192.168.100.200
  /^-?(?:\d+ )?\d+ ?\/|^-?10 ?[\^*]/, // A fraction, a date or a power: "Write 2/6 in its lowest terms."
  /^\d+(?:[A-Za-zА-я]\^?\d*|(?:[.,]\d+)? ?[ap]m)$/, // 3D, 4H, 1990s, 2s², 3 pm
  /^\p{L}{0,2} ?[=≈≃≅~]|\d\.$|^\d+ ?г\.$/u, // x = 5, the ordinal "3.", and the Russian year "1945 г."
  /^\(|\d ?[([]|\\[dt]?frac/, // The point (-1,2), the section 4(g), and a fraction in LaTeX
];

/** Whether a key is a number, in a row that does not name its type. */
export function looksNumerical(key: string): boolean {
  const hasMargin = PLUS_MINUS.test(key) || key.includes("..");
  const parts = key.split(PLUS_MINUS).flatMap((part) => part.split(".."));
  const quantities = parts.map((part) => readQuantities(hasMargin ? part.replace(/[()]/g, "") : part)[0]);
  if (!quantities.every((quantity) => quantity !== undefined)) return false;
  // One letter that is not a unit is a variable, as in "2 ± 3i".
  if (hasMargin) return quantities.every(({ unit }) => unit === "" || isKnownUnit(unit) || /^%|\p{L}{3}/u.test(unit));
  const { unit } = quantities[0]!;
  const text = normaliseNumberText(key);
  return (unit === "" || isKnownUnit(unit)) && !NOT_QUANTITIES.some((pattern) => pattern.test(text));
}

/** Returns a warning for a key such as "4 H" or "555 000", which was read as a number but may be a name or a code. */
export function describeNumberGuess(key: string): string | undefined {
  const [quantity] = readQuantities(key);
  if (!quantity || isCurrency(quantity.unit)) return undefined;
  if (!/^\d+ (?:[A-ZА-Я]|in|cc|\d{3}(?: \d{3})*)$/.test(normaliseNumberText(key))) return undefined;
  const unit = quantity.unit && ` with the unit ${quote(quantity.unit)}`;
  return `the answer ${quote(key)} was read as the number ${quantity.value}${unit}. If it is a text, write "short-answer" in a column named "type".`;
}

/** `isStored` is true if the key is a workbook's number. Its "25%" is then only a way to display 0.25. */
export function readNumberKeys(
  texts: readonly string[],
  tolerance: string,
  { hasDecimalCommas, isStored }: { hasDecimalCommas: boolean; isStored: boolean },
): QuestionFields {
  const style = isStored ? "program" : hasDecimalCommas ? "decimal-commas" : "written";
  const keys = texts.map((text) => readNumberKey(text, tolerance, style));
  if (isStored && keys.length === 1 && keys[0]!.unit === "%") {
    const { value, tolerance: margin } = keys[0]!;
    if (margin !== 0 && !tolerance.includes("%"))
      throw new InvalidNumber(
        `the answer is ${quote(texts[0]!)}, so its tolerance ${quote(tolerance)} can be read in two ways. Write the tolerance as a percentage too.`,
      );
    return { answers: [{ value: removeFloatError(value / 100), tolerance: removeFloatError(margin / 100) }] };
  }
  return toCommonUnit(keys);
}

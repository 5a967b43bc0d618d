// Reads a numerical key as an author writes it, such as "19.6 ± 0.5 m", "200 ± 5%" or "9.7..9.9".
import { quote } from "../wording.js";
import { normaliseNumberText, rangeToTolerance, readQuantities, removeFloatError, type Quantity } from "./number.js";
import { conversionFactor } from "./units.js";

export interface NumberKey extends Quantity {
  tolerance: number;
}

/** The message is a sentence that starts in lower case, such as `the answer is "x", which is not a number`. */
export class InvalidNumber extends Error {}

export const PLUS_MINUS = /±|\+\/?[-−]/;
const RANGE = /\.{2,3}|…| to /;

/**
 * How a file writes its decimals. In what people write, "1,234" and "1.000" are refused, because the separator may mark
 * thousands. If they use decimal commas, "1.234" is refused too. In a format for programs, a point never groups.
 */
export type NumberStyle = "written" | "decimal-commas" | "program";

/** Reads a number that must have one meaning. @throws InvalidNumber */
export function readOneQuantity(name: string, text: string, style: NumberStyle = "written"): Quantity {
  const [quantity, asThousands] = readQuantities(text);
  if (!quantity) throw new InvalidNumber(`${name} is ${quote(text)}, which is not a number such as 2 or 0.5.`);
  const hasComma = /\d,\d/.test(normaliseNumberText(text));
  const mayGroupWithPoint = style === "decimal-commas" || (style === "written" && Number.isInteger(quantity.value));
  if (asThousands && (hasComma || mayGroupWithPoint)) {
    const asDecimal = quantity.value.toFixed(hasComma ? 3 : 4);
    throw new InvalidNumber(
      `${name} is ${quote(text)}, which can be read in two ways. Write ${asThousands.value} or ${asDecimal}, whichever you mean.`,
    );
  }
  return { ...quantity, unit: quantity.unit.replace(/\^(-?\d)/g, (_, power: string) => toSuperscript(power)) };
}

const toSuperscript = (power: string) => power.replace("-", "⁻").replace(/\d/, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]!);

/** `defaultTolerance` is for a key that has no tolerance of its own. @throws InvalidNumber */
export function readNumberKey(text: string, defaultTolerance = "", style: NumberStyle = "written"): NumberKey {
  const read = (part: string) => readOneQuantity("the answer", part, style);
  // In "(6.02 ± 0.01) × 10²³", what follows the brackets belongs to both numbers.
  const [, inBrackets = text, shared = ""] = /^\(([^()]*)\)(.*)$/.exec(PLUS_MINUS.test(text) ? text : "") ?? [];
  const [first = "", ...tolerances] = inBrackets.split(PLUS_MINUS).map((part) => part.trim() + shared);
  const ends = first.split(RANGE);
  if (tolerances.length + ends.length > 2)
    throw new InvalidNumber(`the answer is ${quote(text)}, but must have only one tolerance or one range.`);

  if (ends.length === 2) {
    const [low, high] = ends.map(read) as [Quantity, Quantity];
    const unit = low.unit || high.unit;
    return { ...rangeToTolerance(low.value, toUnit(high, unit)), unit };
  }
  const { value, unit } = read(first);
  const toleranceText = tolerances[0] ?? defaultTolerance.replace(PLUS_MINUS, "").trim();
  if (toleranceText === "" && tolerances.length === 0) return { value, tolerance: 0, unit };
  const margin = readOneQuantity("the tolerance", toleranceText, style === "program" ? style : "written");
  // In "25% ± 1%" the tolerance has the unit of the answer, so the key accepts 24% to 26%.
  if (margin.unit.startsWith("%") && unit !== "%") {
    const tolerance = removeFloatError((Math.abs(value) * margin.value) / 100);
    return { value, tolerance, unit: unit || margin.unit.slice(1).trim() };
  }
  const hasPowerOfTen = (number: string) => /\d ?[eE][+-]?\d|10 ?[\^*]/.test(normaliseNumberText(number));
  const isBareMantissa = Math.abs(value) >= 1 && Math.abs(value) < 10 && !hasPowerOfTen(first);
  const isFarOff = margin.value > Math.abs(value) || /10 ?[\^*]/.test(normaliseNumberText(toleranceText));
  if (style !== "program" && tolerances.length > 0 && isBareMantissa && hasPowerOfTen(toleranceText) && isFarOff)
    throw new InvalidNumber(
      `the answer is ${quote(text)}, and only its tolerance has a power of ten. Write both in brackets, as in (6.02 ± 0.01) × 10^23.`,
    );
  return { value, tolerance: toUnit(margin, unit || margin.unit), unit: unit || margin.unit };
}

/** Gives the keys of one question in the first unit that they name. @throws InvalidNumber */
export function toCommonUnit(keys: readonly NumberKey[]) {
  const unit = keys.find((key) => key.unit !== "")?.unit ?? "";
  const answers = keys.map((key) => ({
    value: toUnit(key, unit),
    tolerance: toUnit({ ...key, value: key.tolerance }, unit),
  }));
  return { answers, ...(unit !== "" && { unit }) };
}

/** Gives a quantity in another unit. A quantity that has no unit is taken to be in that unit already. */
export function toUnit({ value, unit }: Quantity, target: string): number {
  const factor = unit === "" ? 1 : conversionFactor(unit, target);
  if (factor === undefined)
    throw new InvalidNumber(`the answer has the units ${quote(target)} and ${quote(unit)}. Use only one of them.`);
  return factor === 1 ? value : removeFloatError(value * factor);
}

// Marks a numerical answer.
import { isCurrency, normaliseNumberText, readQuantities, type Quantity } from "../questions/number.js";
import type { NumberPart, QuestionOf } from "../questions/question.js";
import { toNormalForm } from "../questions/typed-text.js";
import { conversionFactor, isKnownUnit, isSameUnit } from "../questions/units.js";
import { creditOfAnswer, pickAnswer, type TypedMark } from "./typed-mark.js";

/** A blank has no unit and no text of its own. */
type NumberKey = NumberPart & Partial<Pick<QuestionOf<"numerical">, "text" | "unit" | "otherUnits" | "unitPenalty">>;
type KeyAnswer = NumberPart["answers"][number];

export function markNumber(key: NumberKey, given: string): TypedMark {
  const accepted = findAcceptedText(key, given);
  if (accepted) return { share: creditOfAnswer(accepted) };
  const mark = markAgainstKey(key, given);
  // Another spelling of an accepted answer never replaces a mark that the key itself gives.
  const alike = mark.share === 0 && key.acceptedTexts?.findLast(({ text }) => meansTheSame(key, text, given));
  return alike ? { share: creditOfAnswer(alike) } : mark;
}

/** In Persian, a slash is also the decimal sign: ۲/۵ is 2.5 or two fifths. */
const withPersianPoint = (text: string) => text.replace(/(?<=[۰-۹])\/(?=[۰-۹])/, ".");

/** Whether two answers are the same words in any case, or the same quantity with no second meaning. */
function meansTheSame(key: NumberKey, ...texts: [string, string]): boolean {
  const readings = texts.map((text) => readWithUnits(key, text));
  if (readings.flat().length === 0) return toNormalForm(texts[0]) === toNormalForm(texts[1]);
  if (readings.some(({ length }) => length !== 1) || texts.some((text) => withPersianPoint(text) !== text))
    return false;
  const [accepted, given] = readings.flat() as [Quantity, Quantity];
  const unitOf = ({ unit }: Quantity) => (unit === "" && !key.unitPenalty ? (key.unit ?? "") : unit);
  const [from, to] = [unitOf(given), unitOf(accepted)];
  const factor = from === to ? 1 : from && to ? conversionFactor(from, to) : undefined;
  return factor !== undefined && fits(given.value * factor, { value: accepted.value, tolerance: 0 });
}

function markAgainstKey(key: NumberKey, given: string): TypedMark {
  const withPoint = withPersianPoint(given);
  const mark = markWritten(key, given);
  const other = withPoint === given ? mark : markWritten(key, withPoint);
  return other.share === mark.share ? mark : { share: Math.max(mark.share, other.share), doubt: "ambiguous" };
}

function markWritten(key: NumberKey, given: string): TypedMark {
  const [asDecimal, asThousands] = readWithUnits(key, given).map((quantity) => markQuantity(key, quantity, given));
  if (!asDecimal) return { share: 0, doubt: "unreadable" };
  if (!asThousands || asThousands.share === asDecimal.share)
    return asDecimal.doubt ? asDecimal : (asThousands ?? asDecimal);

  // Both meanings of "1,500" are common, so it gets the better mark. A point usually is a decimal point.
  const text = normaliseNumberText(given);
  if (/\d,\d{3}/.test(text)) return { share: Math.max(asDecimal.share, asThousands.share), doubt: "ambiguous" };
  const isPlainDecimal = asDecimal.share > asThousands.share && /\d\.\d\d[1-9]/.test(text);
  return isPlainDecimal ? asDecimal : { share: asDecimal.share, doubt: "ambiguous" };
}

function findAcceptedText({ acceptedTexts = [] }: NumberKey, given: string) {
  const typed = normaliseNumberText(given);
  return acceptedTexts.findLast(({ text }) => normaliseNumberText(text) === typed);
}

/** The key's own units are looked for first, because an author may write one that looks like a number: "× 10³". */
function readWithUnits({ unit, otherUnits = [] }: NumberKey, given: string): Quantity[] {
  const text = given.trim();
  for (const name of unit === undefined ? [] : [unit, ...otherUnits.map((other) => other.name)]) {
    const isAfter = text.endsWith(name) && !/\d\d/.test(text.slice(-name.length - 1).slice(0, 2));
    const isBefore = text.startsWith(name) && !/[\d+-]$/.test(name);
    const number = isAfter ? text.slice(0, -name.length) : isBefore ? text.slice(name.length) : "";
    const quantities = readQuantities(number).filter((quantity) => quantity.unit === "");
    if (quantities.length > 0) return quantities.map(({ value }) => ({ value, unit: name }));
  }
  return readQuantities(text);
}

function fits(number: number, { value, tolerance }: KeyAnswer): boolean {
  const areWhole = Number.isSafeInteger(number) && Number.isSafeInteger(value);
  return Math.abs(number - value) <= tolerance + (areWhole ? 0 : 1e-12 * (Math.abs(value) + tolerance));
}

function markValue({ answers, firstMatchWins }: NumberKey, number: number): TypedMark {
  const answer = pickAnswer(
    answers.filter((other) => fits(number, other)),
    firstMatchWins,
  );
  if (answer) return { share: creditOfAnswer(answer) };
  const isNear = answers.some((right) => creditOfAnswer(right) > 0 && isNearMiss(number, right));
  return isNear ? { share: 0, doubt: "near-miss" } : { share: 0 };
}

/** Just outside the tolerance, rounded differently, or right but for its sign or its power of ten. */
function isNearMiss(number: number, { value, tolerance }: KeyAnswer): boolean {
  const isCount = tolerance === 0 && Number.isInteger(value) && Number.isInteger(number) && Math.abs(value) < 1e4;
  const margin = isCount ? 0 : Math.max(2 * tolerance, 0.02 * Math.abs(value));
  if (fits(number, { value, tolerance: margin })) return true;
  if (number === 0 || value === 0) return false;
  const shifted = Math.abs(number) * 10 ** Math.round(Math.log10(Math.abs(value / number)));
  return fits(shifted, { value: Math.abs(value), tolerance });
}

function markQuantity(key: NumberKey, quantity: Quantity, given: string): TypedMark {
  const { value, unit } = quantity;
  const asWritten = markValue(key, value);
  if (key.unit === undefined) return unit === "" ? asWritten : markUnaskedUnit(key, quantity, asWritten);
  if (unit === "") return key.unitPenalty ? applyUnitPenalty(key, asWritten) : asWritten;

  const factor = findFactor(key, unit);
  if (factor === undefined && asWritten.share <= 0 && !isKnownUnit(unit)) return { share: 0, doubt: "unreadable" };
  const converted = factor === undefined ? { share: 0 } : markValue(key, value * factor);
  if (converted.share > 0) {
    // "2 km" equals 2000 m, but is no answer to "Convert 2 km to metres".
    const squeeze = (text: string) => normaliseNumberText(text).replaceAll(" ", "");
    const repeatsQuestion = factor !== 1 && squeeze(key.text ?? "").includes(squeeze(given));
    return repeatsQuestion ? { ...converted, doubt: "ambiguous" } : converted;
  }
  if (asWritten.share > 0) return applyUnitPenalty(key, asWritten);
  // A unit that Quizmint cannot convert may still be right, as 310 K is for 37 °C.
  return factor === undefined ? { share: 0, doubt: "ambiguous" } : converted;
}

/** The number of the key's unit in one `unit`. The units that the author listed come before the SI units. */
function findFactor({ unit: keyUnit = "", otherUnits = [] }: NumberKey, unit: string): number | undefined {
  const listed = otherUnits.find(({ name }) => isSameUnit(name, unit));
  return listed && !isSameUnit(unit, keyUnit) ? 1 / listed.multiplier : conversionFactor(unit, keyUnit);
}

/** Marks a right number whose unit is wrong or missing. If the key has no penalty, it earns nothing. */
function applyUnitPenalty({ unitPenalty }: NumberKey, mark: TypedMark): TypedMark {
  if (mark.share <= 0) return mark;
  const { share = 1, of = "answer" } = unitPenalty ?? {};
  const left = Math.max(0, Number((mark.share - share * (of === "answer" ? mark.share : 1)).toFixed(9)));
  return left > 0 ? { share: left } : { share: 0, doubt: "near-miss" };
}

/** Between days, hours, minutes and seconds, and between km/h and m/s. A power of ten is a near miss anyway. */
const TIME_FACTORS = [24, 60, 3600, 3.6].flatMap((factor) => [factor, 1 / factor]);

/** Marks an answer that has a unit, although the key has none. */
function markUnaskedUnit(key: NumberKey, { value, unit }: Quantity, asWritten: TypedMark): TypedMark {
  const perCent = conversionFactor(unit, "%");
  if (perCent !== undefined) {
    const asShare = markValue(key, (value * perCent) / 100);
    if (asShare.share > 0 && asShare.share >= asWritten.share) return asShare;
    // A key of 25 can only be 25%. A key of 0.25 is more often 25% than 0.25%.
    const isUnclear = asWritten.share > 0 && (Math.abs(value) < 1 || perCent !== 1);
    return isUnclear ? { share: 0, doubt: "ambiguous" } : asWritten;
  }
  if (isCurrency(unit)) return asWritten;
  // The words may change the number, as in "2 million" or "5 or more".
  if (!isKnownUnit(unit)) return { share: 0, doubt: asWritten.share > 0 ? "near-miss" : "unreadable" };
  // Only the author knows which unit the question asks for.
  const mayBeRight = [1, ...TIME_FACTORS].some((factor) => markValue(key, value * factor).share > 0);
  return mayBeRight ? { ...asWritten, doubt: "ambiguous" } : asWritten;
}

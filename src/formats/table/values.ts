// Reads numbers, difficulties and yes-or-no values from cells.
import type { Difficulty } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { parseDifficultyLevel, parseYesNo } from "./vocabulary.js";

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const normalizeNumberText = (text: string) => text.trim().replace(/^−/, "-");

export function isNumber(text: string): boolean {
  return NUMBER.test(normalizeNumberText(text));
}

/**
 * Reads a number with a decimal point or a decimal comma. "1,234" and "1.000" are refused, because the separator may
 * mark thousands. If the table uses decimal commas, "1.234" is refused for the same reason.
 */
export function readNumber(name: string, text: string, usesDecimalCommas = false): number {
  if (!isNumber(text)) throw new InvalidQuestion(`${name} is ${quote(text)}, which is not a number such as 2 or 0.5.`);
  const digits = normalizeNumberText(text);
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits) && (usesDecimalCommas || /,|\.000/.test(digits))) {
    const [asThousands, asDecimal] = [digits.replace(/[.,]/, ""), digits.replace(",", ".")];
    throw new InvalidQuestion(
      `${name} is ${quote(text)}, which can be read in two ways. Write ${asThousands} or ${asDecimal}${asDecimal === digits ? "0" : ""}, whichever you mean.`,
    );
  }
  return Number(digits.replace(",", "."));
}

export function readDifficulty(text: string): Difficulty {
  if (isNumber(text)) return readNumber("the difficulty", text);
  const level = parseDifficultyLevel(text);
  if (level === undefined)
    throw new InvalidQuestion(`the difficulty is ${quote(text)}, but must be easy, medium, hard or a number.`);
  return level;
}

export function readFlag(name: string, text: string): boolean {
  const flag = parseYesNo(text);
  if (flag === undefined) throw new InvalidQuestion(`${name} is ${quote(text)}, but must be yes or no.`);
  return flag;
}

export function splitAndTrim(text: string, separator: RegExp): string[] {
  return text
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);
}

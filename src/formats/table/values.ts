// Reads the plain values of cells.
import type { Difficulty } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { flagOf, levelOf } from "./vocabulary.js";

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const plain = (text: string) => text.trim().replace(/^−/, "-");

export function isNumber(text: string): boolean {
  return NUMBER.test(plain(text));
}

/** A number with a decimal point or comma. "1,234" and "1.000" are refused, and among decimal commas "1.234" too. */
export function readNumber(name: string, text: string, amongCommas = false): number {
  if (!isNumber(text)) throw new InvalidQuestion(`${name} is ${quote(text)}, which is not a number such as 2 or 0.5.`);
  const digits = plain(text);
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits) && (amongCommas || /,|\.000/.test(digits))) {
    const [whole, fraction] = [digits.replace(/[.,]/, ""), digits.replace(",", ".")];
    throw new InvalidQuestion(
      `${name} is ${quote(text)}. Write ${whole} or ${fraction}${fraction === digits ? "0" : ""}, whichever is meant.`,
    );
  }
  return Number(digits.replace(",", "."));
}

export function readDifficulty(text: string): Difficulty {
  if (isNumber(text)) return readNumber("the difficulty", text);
  const level = levelOf(text);
  if (level === undefined)
    throw new InvalidQuestion(`the difficulty is ${quote(text)}, but must be easy, medium, hard or a number.`);
  return level;
}

export function readFlag(name: string, text: string): boolean {
  const flag = flagOf(text);
  if (flag === undefined) throw new InvalidQuestion(`${name} is ${quote(text)}, but must be yes or no.`);
  return flag;
}

export function splitAt(text: string, separator: RegExp): string[] {
  return text
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);
}

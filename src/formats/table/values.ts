// Reads numbers, difficulties and yes-or-no values from cells.
import { readOneQuantity } from "../../questions/number-key.js";
import { readQuantities } from "../../questions/number.js";
import type { Difficulty } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { parseDifficultyLevel, parseYesNo } from "./vocabulary.js";

export function isNumber(text: string): boolean {
  return readQuantities(text)[0]?.unit === "";
}

/** Reads a number that has no unit and only one meaning. */
export function readNumber(name: string, text: string): number {
  // Nearly every cell is a small whole number, and reading a quantity is many times slower.
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  if (!isNumber(text)) throw new InvalidQuestion(`${name} is ${quote(text)}, which is not a number such as 2 or 0.5.`);
  return readOneQuantity(name, text).value;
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

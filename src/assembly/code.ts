// A code is what a candidate sees instead of the index. It consists of the bank's id, nine random characters and a
// check character, all in Crockford's base 32. The bank's id makes codes unique across banks, so the database needs no
// unique index that spans all banks.
import { QuizmintError } from "../errors.js";
import type { Random } from "../sequences/index.js";
import { quote } from "../wording.js";

const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const RANDOM_LENGTH = 9;
const MIN_BANK_LENGTH = 2;
const MAX_BANK_LENGTH = 6;

/**
 * Evaluates the digits as a polynomial by Horner's rule in GF(32), modulo x⁵ + x² + 1. A valid code gives 0. One wrong
 * character always changes the result, and so does swapping two different characters.
 */
function checksum(digits: readonly number[]): number {
  return digits.reduce((sum, digit) => (sum << 1) ^ (sum & 16 ? 0b100101 : 0) ^ digit, 0);
}

function formatCode(digits: readonly number[]): string {
  let code = "";
  digits.forEach(
    (digit, position) => (code += (position > 0 && position % 4 === 0 ? "-" : "") + ALPHABET.charAt(digit)),
  );
  return code;
}

/** Draws a new code, such as "01F7-K2QM-9XD4". */
export function drawCode(bankId: number, random: Random): string {
  const digits: number[] = [];
  for (let rest = bankId; rest > 0 || digits.length < MIN_BANK_LENGTH; rest >>>= 5) digits.unshift(rest & 31);
  for (let i = 0; i < RANDOM_LENGTH; i++) digits.push(random() & 31);
  digits.push(0);
  digits[digits.length - 1] = checksum(digits);
  return formatCode(digits);
}

/** The valid codes that stand in a text, written as they are printed. */
export function findCodes(text: string): string[] {
  const found = text.toUpperCase().match(/\b\w{4}(?:-\w{1,4}){2,3}\b/g) ?? [];
  return [...new Set(found)].filter((code) => {
    const digits = Array.from(code.replaceAll("-", ""), (character) => ALPHABET.indexOf(character));
    return digits.length > RANDOM_LENGTH + MIN_BANK_LENGTH && !digits.includes(-1) && checksum(digits) === 0;
  });
}

/** Reads a code that a person typed. It ignores case, spaces and dashes, and reads O as 0, and I or L as 1. */
export function parseCode(typed: string): { code: string; bankId: number } {
  const characters = typed
    .toUpperCase()
    .replace(/[\s\p{Pd}]/gu, "")
    .replace(/O/g, "0")
    .replace(/[IL]/g, "1");
  const digits = Array.from(characters, (character) => ALPHABET.indexOf(character));
  const bankLength = digits.length - RANDOM_LENGTH - 1;
  if (digits.includes(-1) || bankLength < MIN_BANK_LENGTH || bankLength > MAX_BANK_LENGTH) {
    throw new QuizmintError(
      "invalid-code",
      `${quote(typed)} is not a code. A code has letters and digits, and looks like 01AB-CDEF-GH23.`,
    );
  }
  if (checksum(digits) !== 0) {
    throw new QuizmintError("invalid-code", `The code ${quote(typed)} is mistyped: its check character does not fit.`);
  }
  return { code: formatCode(digits), bankId: digits.slice(0, bankLength).reduce((id, digit) => id * 32 + digit) };
}

// Splits the text of an equation into MathML's numbers, names and operators.
import { escapeHtml } from "../../questions/html.js";

export interface MathFont {
  /** Word's name for the alphabet, such as "double-struck". */
  script?: string;
  isUpright: boolean;
  isBold: boolean;
}

/** The letter A of each mathematical alphabet. Browsers ignore the attribute that would ask for these by name. */
const ALPHABET_STARTS = new Map(
  Object.entries({
    ...{ bold: 0x1d400, "bold-italic": 0x1d468, script: 0x1d49c, fraktur: 0x1d504, "double-struck": 0x1d538 },
    ...{ "sans-serif": 0x1d5a0, monospace: 0x1d670 },
  }),
);

/** Unicode had these letters before it had the alphabets, which have gaps in their places. */
const OLDER_LETTERS = new Map(
  Object.entries({ script: "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ", fraktur: "CℭHℌIℑRℜZℨ", "double-struck": "CℂHℍNℕPℙQℚRℝZℤ" }),
);

const OPERATOR_FORMS = new Map(Object.entries({ "-": "−", "*": "∗", "'": "′" }));

const TOKEN = /(\d+(?:[.,]\d+)*)|([\p{L}\p{M}]+)|(\s+)|[^]/gu;

function toAlphabet(letters: string, { script, isUpright, isBold }: MathFont): string {
  const alphabet = script && script !== "roman" ? script : isBold ? (isUpright ? "bold" : "bold-italic") : "";
  const start = ALPHABET_STARTS.get(alphabet);
  if (start === undefined) return letters;
  const older = OLDER_LETTERS.get(alphabet) ?? "";
  return letters.replace(/[a-z]/gi, (letter) => {
    if (older.includes(letter)) return older[older.indexOf(letter) + 1]!;
    return String.fromCodePoint(start + letter.charCodeAt(0) - (letter < "a" ? 65 : 71));
  });
}

export const writeMathWords = (text: string) => `<mtext>${escapeHtml(text).replace(/\s/g, "\u00a0")}</mtext>`;

export function writeMathTokens(text: string, font: MathFont): string[] {
  return Array.from(text.matchAll(TOKEN)).flatMap(([token, number, letters, space]) => {
    if (number) return `<mn>${number}</mn>`;
    if (space) return writeMathWords(space);
    if (letters && font.isUpright) return `<mi mathvariant="normal">${toAlphabet(letters, font)}</mi>`;
    if (letters)
      return (letters.match(/\P{M}\p{M}*|\p{M}+/gu) ?? []).map((name) => `<mi>${toAlphabet(name, font)}</mi>`);
    if (/[∞∅°%…⋯]/.test(token)) return `<mi mathvariant="normal">${token}</mi>`;
    // A bracket that was typed as a character keeps its size in Word.
    if (/[()[\]{}|/]/.test(token)) return `<mo stretchy="false" lspace="0" rspace="0">${token}</mo>`;
    return `<mo>${escapeHtml(OPERATOR_FORMS.get(token) ?? token)}</mo>`;
  });
}

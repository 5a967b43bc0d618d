// Finds the characters that no font on this machine has. A browser prints each of them as an empty box, and says nothing.
import type { Page } from "playwright-core";
import { plural, quoteList } from "../wording.js";

/** Runs in the browser. A character is missing if it is drawn exactly like one that Unicode will never assign. */
const FIND_MISSING = `(characters) => {
  const context = new OffscreenCanvas(40, 40).getContext("2d", { willReadFrequently: true });
  context.font = '24px Arial, "Liberation Sans", "Noto Sans", sans-serif';
  const draw = (character) => {
    context.clearRect(0, 0, 40, 40);
    context.fillText(character, 4, 30);
    return context.getImageData(0, 0, 40, 40).data;
  };
  const box = draw("\\u{10FFFF}");
  return characters.filter((character) => draw(character).every((byte, at) => byte === box[at]));
}`;

/** Collects the missing characters of each document that it is given. It tries each character only once. */
export function createFontCheck(page: Page) {
  const [tried, missing] = [new Set<string>(), [] as string[]];
  async function check(html: string): Promise<void> {
    const characters = [...new Set(html.match(/[^\0-\u017f]/gu))].filter(
      (character) => !tried.has(character) && /[\p{L}\p{N}\p{P}\p{S}\p{Co}]/u.test(character),
    );
    if (characters.length === 0) return;
    for (const character of characters) tried.add(character);
    for (const character of await page.evaluate<string[]>(`(${FIND_MISSING})(${JSON.stringify(characters)})`))
      missing.push(character);
  }
  return { check, missing };
}

export const describeMissingCharacters = (characters: readonly string[]) =>
  `the PDF has empty boxes in place of ${plural(characters.length, "character")}, because no font on the computer that runs ` +
  `Quizmint has ${quoteList(characters, 8)}. Install a font for them, such as Noto Sans CJK for Chinese, and print again. ` +
  "Or print the HTML file on a computer that has one.";

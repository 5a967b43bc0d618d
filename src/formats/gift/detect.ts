// Decides whether a text is GIFT. One pair of braces is not enough, because formulas and code have them too.
import { CLOZE_BLANK, findAnswerBraces, maskEscapes, splitBlocks, type GiftBlock } from "./blocks.js";

/** A list of answers accounts for this many lines of text before it, at most. */
const MAX_STEM_LINES = 12;
const WELL_FORMED_ANSWERS = /^\{\s*(?:[=~#]|(?:T|F|TRUE|FALSE)\s*[#}])/i;

const countLines = (text: string) => text.split("\n").filter((line) => line.trim() !== "").length;

/** How many of the block's lines are explained by GIFT's syntax. */
function countGiftLines({ lines }: GiftBlock): number {
  const masked = maskEscapes(lines.join("\n")).trim();
  if (/^::[^]+?::/.test(masked) || CLOZE_BLANK.test(masked)) return countLines(masked);
  const braces = findAnswerBraces(masked);
  if (!braces) return /^~/m.test(masked) && masked.endsWith("}") ? countLines(masked) : 0;
  const { start, end } = braces;
  const isEssay = /^\{\s*\}(?:\s*\/\/.*)?$/.test(masked.slice(start));
  const linesAfter = end === -1 ? 0 : countLines(masked.slice(end)) - 1;
  const hasSeveralAnswers = /[=~][^=~]+[=~]/.test(masked.slice(start, end));
  if (!isEssay && !(WELL_FORMED_ANSWERS.test(masked.slice(start)) && (linesAfter === 0 || hasSeveralAnswers))) return 0;
  return Math.min(countLines(masked), MAX_STEM_LINES + countLines(masked.slice(start, end === -1 ? undefined : end)));
}

/** Whether at least half of the text's lines, or of its paragraphs, are questions in GIFT. */
export function looksLikeGift(text: string): boolean {
  if (/^[ \t]*(?:\$CATEGORY:|\/\/ quizmint \{)/m.test(text)) return true;
  const blocks = splitBlocks(text, () => undefined);
  const giftLines = blocks.map(countGiftLines).filter((count) => count > 0);
  const lineCount = blocks.reduce((sum, { lines }) => sum + lines.filter(Boolean).length, 0);
  if (giftLines.length === 0) return false;
  return (
    2 * giftLines.reduce((sum, count) => sum + count, 0) >= lineCount ||
    (blocks.length > 1 && 2 * giftLines.length >= blocks.length)
  );
}

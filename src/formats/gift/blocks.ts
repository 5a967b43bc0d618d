// Finds where each GIFT question begins and ends. Blank lines are not enough for this, because people leave them out
// between questions and put them inside a question.
import { numberedLines } from "../text/lines.js";

export interface GiftBlock {
  line: number;
  comments: string[];
  lines: string[];
  /** The category path, if the block is a "$CATEGORY:" line. */
  category?: string;
  /** True if a blank line in the stem was read as a paragraph break, although it could have ended a description. */
  hasAssumedParagraphBreak?: boolean;
}

/**
 * Replaces each escape, such as \{, with filler of the same length. Every special character that remains is GIFT
 * syntax, and has the same position as in the original text.
 */
export const maskEscapes = (text: string) => text.replace(/\\[\\:#={}~n]/g, "\u0001\u0001");

/** Matches a brace that opens the answers, but not one that opens a LaTeX group, as in \vec{F}. */
const ANSWERS_OPENING_BRACE =
  /\{(?=\s*[=~#])|(?<!\\[a-z]{1,20}|[^_]_|[\^}])\{(?=\s*(?:$|\}|(?:T|F|TRUE|FALSE)\s*(?:$|[#}])))/i;

/** Finds the braces around the next list of answers. `end` is −1 if the list is never closed. */
export function findAnswerBraces(masked: string, from = 0): { start: number; end: number } | undefined {
  const opening = new RegExp(ANSWERS_OPENING_BRACE, "gi");
  opening.lastIndex = from;
  const start = opening.exec(masked)?.index;
  if (start === undefined) return undefined;
  let end = start;
  for (let depth = 0; end < masked.length; end++) {
    depth += Number(masked[end] === "{") - Number(masked[end] === "}");
    if (depth === 0) return { start, end };
  }
  return { start, end: -1 };
}

export const looksLikeGift = (text: string) =>
  /^[^\S\r\n\u2028\u2029]*(?:::|\$CATEGORY:|\/\/ quizmint \{)/m.test(text) ||
  ANSWERS_OPENING_BRACE.test(maskEscapes(text));

/** `onQuestion` is called as each question starts, with the number of questions so far. */
export function splitBlocks(text: string, onQuestion: (count: number) => void): GiftBlock[] {
  const blocks: GiftBlock[] = [];
  let comments: string[] = [];
  /** The question that is being read, and which part of it the reader has reached. */
  let current:
    { block: GiftBlock; state: "stem" | "answers" | "after-answers"; depth: number; answersEnd: number } | undefined;
  let afterBlankLine = false;
  let questionCount = 0;

  function startBlock(line: number, lines: string[] = []) {
    onQuestion(++questionCount);
    blocks.push({ line, comments, lines });
    comments = [];
    return { block: blocks.at(-1)!, state: "stem" as const, depth: 0, answersEnd: 0 };
  }

  for (const [position, raw] of numberedLines(text)) {
    const content = raw.trim();
    const masked = maskEscapes(content);
    const opensAnswers = ANSWERS_OPENING_BRACE.test(masked);
    if (content === "") {
      afterBlankLine = true;
      continue;
    }
    if (content.startsWith("//")) {
      const isInsideQuestion =
        current && (current.state === "answers" || (current.state === "stem" && !afterBlankLine));
      if (!isInsideQuestion) current = undefined;
      (current?.block.comments ?? comments).push(content.slice(2));
      // A Quizmint export writes a question that GIFT cannot hold entirely in one comment.
      if (content.startsWith('// quizmint {"whole"')) startBlock(position + 1);
      continue;
    }
    if (/^\$CATEGORY:/i.test(content)) {
      blocks.push({ line: position + 1, comments, lines: [], category: content.slice("$CATEGORY:".length) });
      comments = [];
      current = undefined;
      continue;
    }

    if (current && masked.startsWith("::")) current = undefined;
    else if (current?.state === "after-answers" && opensAnswers && !afterBlankLine) {
      const stem = current.block.lines.splice(current.answersEnd);
      current = startBlock(position + 1 - stem.length, stem);
    } else if (current && afterBlankLine) {
      const [first = "", ...rest] = current.block.lines;
      const hasOnlyTitle = rest.length === 0 && /^::.*::\s*(?:\[\w+\])?$/.test(first);
      const continuesQuestion =
        current.state === "stem"
          ? masked.startsWith("{") || first.startsWith("::")
          : current.state === "answers" && !opensAnswers;
      if (continuesQuestion && current.state === "stem" && !hasOnlyTitle && !masked.startsWith("{"))
        current.block.hasAssumedParagraphBreak = true;
      if (continuesQuestion) current.block.lines.push("");
      else current = undefined;
    }
    current ??= startBlock(position + 1);
    afterBlankLine = false;
    // Trailing spaces are kept, because two of them are a line break in Markdown.
    current.block.lines.push(raw.trimStart());

    if (current.state === "stem" && opensAnswers) current.state = "answers";
    if (current.state !== "answers") continue;
    const answerText = current.depth === 0 ? masked.slice(masked.search(ANSWERS_OPENING_BRACE)) : masked;
    current.depth += answerText.split("{").length - answerText.split("}").length;
    if (current.depth <= 0) current = { ...current, state: "after-answers", answersEnd: current.block.lines.length };
  }
  return blocks;
}

// Finds where each GIFT question begins and ends. Blank lines are not enough for this, because people leave them out
// between questions and put them inside a question.
import { numberedLines } from "../text/lines.js";

/** How far back the search for the start of a list of answers goes. */
const MAX_LIST_LINES = 60;

export interface GiftBlock {
  line: number;
  comments: string[];
  lines: string[];
  /** The category path, if the block is a "$CATEGORY:" line. */
  category?: string;
  /** True if a blank line was read as a paragraph break, although it could have ended a description or a question. */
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

/** The start of one of Moodle's embedded answers, such as {1:SHORTANSWER:=Paris}. */
export const CLOZE_BLANK = /\{\d*:[A-Z_]{2,20}:/;

const isAnswerLine = (line: string) => /^[=~#]/.test(line);

/** Each line, with the next one. */
function* linesWithNext(text: string): Generator<[position: number, line: string, next: string]> {
  let previous: [number, string] | undefined;
  for (const current of numberedLines(text)) {
    if (previous) yield [...previous, current[1].trim()];
    previous = current;
  }
  if (previous) yield [...previous, ""];
}

/**
 * Whether a line inside a list of answers belongs to the next question, so that the list was never closed. Code in an
 * answer may open a brace too, but no answers follow that brace.
 */
function startsNextQuestion(masked: string, next: string, isInNewParagraph: boolean): boolean {
  if (isAnswerLine(masked)) return false;
  if (/\{\s*[=~#]/.test(masked) || (masked.endsWith("{") && isAnswerLine(next))) return true;
  if (/(?:^|[\s.?!])\{\s*(?:T|F|TRUE|FALSE)\s*[#}]/.test(masked)) return true;
  // The next question may have lost its own opening brace.
  return isInNewParagraph && (ANSWERS_OPENING_BRACE.test(masked) || (/[?:？]$/.test(masked) && /^[=~]/.test(next)));
}

/** Whether a line closes a list of answers that was never opened. */
function closesUnopenedList(masked: string, lines: readonly string[]): boolean {
  if (!masked.endsWith("}") || masked.includes("{")) return false;
  const text = maskEscapes(lines.slice(-MAX_LIST_LINES).join("\n"));
  return !text.includes("{") && /^[=~]|\s~\S/m.test(text);
}

/** `onQuestion` is called as each question starts, with the number of questions so far. */
export function splitBlocks(text: string, onQuestion: (count: number) => void): GiftBlock[] {
  const blocks: GiftBlock[] = [];
  let comments: string[] = [];
  /** The question that is being read, and which part of it the reader has reached. */
  let current:
    { block: GiftBlock; state: "stem" | "answers" | "after-answers"; depth: number; answersEnd: number } | undefined;
  /** Where the paragraph starts that follows a blank line inside the answers, as long as no answer has followed it. */
  let paragraphStart: number | undefined;
  let afterBlankLine = false;
  let questionCount = 0;

  function startBlock(line: number, lines: string[] = []) {
    onQuestion(++questionCount);
    blocks.push({ line, comments, lines });
    comments = [];
    paragraphStart = undefined;
    return { block: blocks.at(-1)!, state: "stem" as const, depth: 0, answersEnd: 0 };
  }

  for (const [position, raw, next] of linesWithNext(text)) {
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

    if (current?.state === "answers" && afterBlankLine && !/^[=~#}]/.test(masked))
      paragraphStart ??= current.block.lines.length + 1;
    if (current && masked.startsWith("::")) current = undefined;
    else if (current?.state === "answers" && startsNextQuestion(masked, next, paragraphStart !== undefined)) {
      if (afterBlankLine) current.block.lines.push("");
      const stem = current.block.lines.splice(paragraphStart ?? current.answersEnd);
      current = startBlock(position + 1 - stem.length, stem);
    } else if (current?.state === "after-answers" && opensAnswers && !afterBlankLine) {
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
    if (current.state === "stem" && closesUnopenedList(masked, current.block.lines)) current = undefined;
    if (current?.state !== "answers") continue;
    if (isAnswerLine(masked) || current.depth === 0) {
      if (paragraphStart !== undefined && /^[=~]/.test(masked)) current.block.hasAssumedParagraphBreak = true;
      current.answersEnd = current.block.lines.length;
      paragraphStart = undefined;
    }
    const answerText = current.depth === 0 ? masked.slice(masked.search(ANSWERS_OPENING_BRACE)) : masked;
    current.depth += answerText.split("{").length - answerText.split("}").length;
    if (current.depth <= 0) current = { ...current, state: "after-answers", answersEnd: current.block.lines.length };
  }
  return blocks;
}

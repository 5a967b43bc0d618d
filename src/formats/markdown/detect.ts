import { scoreHeader } from "../table/columns.js";
import { countGiftAnswers, countTypedQuestions, looksLikeAiken } from "../typed/read-text.js";
import { textOfCell } from "../typed/tables.js";
import { readMarkdown } from "./read.js";

/** A heading, a fence, a task list, a table's rule, or bold at the start of a line or of a choice. */
const MARKDOWN_LINE =
  /^(?:#{2,6} |```|[-*] \[[ xX]\] |\| ?:?---| {0,8}(?:[-*] )?(?:\(?\w{1,3}[.)] )?\*\*[^*\s][^*\n]{0,500}\*\*)/m;

/** Pasted text has no file name, so Markdown is also told by its marks. */
export function isTypedMarkdown(file: string, sample: string): boolean {
  const [isNamed, hasMarks] = [/\.(?:md|markdown)$/i.test(file), MARKDOWN_LINE.test(sample)];
  if (/\.(?:[ct]sv|gift|ya?ml)$/i.test(file) || !(hasMarks || (isNamed && !looksLikeAiken(sample)))) return false;
  if (!isNamed && /^ANSWER:/m.test(sample) && looksLikeAiken(sample)) return false;
  const blocks = readMarkdown(sample, { file });
  const hasTable = blocks.some((block) => block.kind === "table" && scoreHeader(block.rows[0]!.map(textOfCell)) > 1);
  return hasTable || countTypedQuestions(blocks) > countGiftAnswers(sample) * 3;
}

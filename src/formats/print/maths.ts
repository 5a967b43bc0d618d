// LaTeX becomes MathML when a page is made, so that a browser needs no script or network to show it.
import { decodeHTML } from "entities";
import temml from "temml";

const FORMULA =
  /<(pre|code|kbd|samp|math)\b[^]*?(?:<\/\1>|$)|<[^<>]*>|\$\$((?:<br>|[^$<])+)\$\$|(?<!\\)\\\[((?:<br>|\\[^[\]<]|[^\\<]){1,4000})\\\]|(?<!\\)\\\(((?:<br>|\\[^()<]|[^\\<]){1,4000})\\\)|\$([^$<]{1,2000})\$(?!\w)/g;
const NEIGHBOURHOOD = 40;
const COMMAND = /\\[a-z]{2}/i;
const PATTERN_TOOL = /\b(?:e?grep|sed|awk|vim|regexp?|regular expressions?)\b/i;

/** The text between a formula's delimiters, with the characters that touch them on each side, up to a space. */
interface Candidate {
  source: string;
  before: string;
  after: string;
}

/** Text between single dollar signs is not always LaTeX. It may be prices, or the variables of a program. */
function looksLikeLatex({ source, before, after }: Candidate): boolean {
  if (COMMAND.test(source)) return true;
  // A sign that follows a word ends something, as in "5$" and "^ab$", unless it starts a script, as in "CO$_2$".
  if (source !== source.trim() || /^['"`]/.test(source) || (/[a-z\d]$/i.test(before) && !/^[\^_]/.test(source)))
    return false;
  if (/[\^_=]/.test(source)) return true;
  const letters = source.replace(/sin|cos|tan|log|exp|max|min/g, " ");
  const hasProse = (source.includes(" ") ? /[a-z]{3}/ : /[a-z]{5}/).test(letters);
  const isWhole = /^[\p{L}\d([|+\-−<>]/u.test(source) && /[\p{L}\d)\]|!'°]$/u.test(source);
  return isWhole && !hasProse && !/[%#&"]|\p{Lo}/u.test(source) && !/^[({]/.test(after);
}

/** A regular expression has \( and \[ too. They are known by the operators in them and around them. */
function looksLikePattern({ source, before, after }: Candidate, namesTool: boolean): boolean {
  if (COMMAND.test(source)) return false;
  return (
    /\^|\.\*|^['"]?s\//.test(before.replace(/\\\([^()]*\\\)/g, "")) ||
    /^(?:\*|\\[1-9{+?|]|\$(?![$\w]))/.test(after) ||
    /\.[*+]\??$|^\.\*|\[\^?(?:a-z|A-Z|0-9)|\\[dws][*+]/.test(source) ||
    (namesTool && /['"`/]/.test(before) && /['"`/]/.test(after))
  );
}

function toMathMl(source: string, displayMode: boolean): string | undefined {
  try {
    return temml.renderToString(source, {
      displayMode,
      throwOnError: true,
      trust: false,
      maxExpand: 200,
      maxSize: [20, 200],
    });
  } catch {
    return undefined;
  }
}

const toText = (html: string) => decodeHTML(html.replaceAll("<br>", " ")).replaceAll("\u00a0", " ");

/** Renders the LaTeX formulas in sanitised HTML. A formula that cannot be parsed stays as it was typed. */
export function renderMaths(html: string): string {
  if (!/[$\\]/.test(html)) return html;
  const [pattern, namesTool] = [new RegExp(FORMULA), PATTERN_TOOL.test(html)];
  let [rendered, copiedUntil] = ["", 0];
  for (let match; (match = pattern.exec(html));) {
    const [, , doubleDollar, display, inline, singleDollar] = match as (string | undefined)[];
    const latex = doubleDollar ?? display ?? inline ?? singleDollar;
    if (latex === undefined) continue;
    const [start, end] = [match.index, pattern.lastIndex];
    const candidate = {
      source: toText(latex),
      before: toText(
        html
          .slice(Math.max(0, start - NEIGHBOURHOOD), start)
          .split(/[\s>]/)
          .at(-1)!,
      ),
      after: toText(html.slice(end, end + NEIGHBOURHOOD).split(/[\s<]/)[0]!),
    };
    if (singleDollar !== undefined && !looksLikeLatex(candidate)) {
      // The second sign may open a formula, as in "It costs $5, or $(x + 1)$ with tax".
      pattern.lastIndex--;
      continue;
    }
    if ((display ?? inline) !== undefined && looksLikePattern(candidate, namesTool)) continue;
    // Moodle shows $$…$$ inside the sentence, so only \[…\] gets a line of its own.
    const mathMl = toMathMl(candidate.source, display !== undefined);
    if (mathMl === undefined) continue;
    rendered += html.slice(copiedUntil, start) + mathMl;
    copiedUntil = end;
  }
  return rendered + html.slice(copiedUntil);
}

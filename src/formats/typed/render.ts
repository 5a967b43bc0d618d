// Turns lines back into the text or HTML of a question.
import { escapeHtml, textToHtml } from "../../questions/html.js";
import { Html, type TextOrHtml } from "../conversion/rich-text.js";
import type { Block, Run, Table } from "./document.js";
import { textOfRuns, toLines, type Line } from "./lines.js";

export type Emphasis = "bold" | "italic" | "underline";

const TAGS = { bold: "strong", italic: "em", underline: "u", strike: "s", code: "code" } as const;
const STYLES = Object.keys(TAGS) as (keyof typeof TAGS)[];

function tagsOf(run: Run, without: readonly string[]): string[] {
  const styles = STYLES.filter((style) => run[style] && !without.includes(style));
  return [...styles.map((style) => TAGS[style]), ...(run.script ? [run.script] : [])];
}

function runsToHtml(runs: readonly Run[], without: readonly string[]): string {
  let html = "";
  let open: string[] = [];
  const closeAll = () => open.reduceRight((tags, tag) => `${tags}</${tag}>`, "");
  for (const run of runs) {
    const tags = run.html === undefined ? tagsOf(run, without) : [];
    if (tags.join() !== open.join()) html += closeAll() + tags.map((tag) => `<${tag}>`).join("");
    open = tags;
    html += run.html ?? textToHtml(run.text);
  }
  return html + closeAll();
}

/** Later lines keep the indentation that sets them apart from each other, which typed code needs. */
function withIndents(lines: readonly Line[]): Line[] {
  const shared = lines.slice(1).reduce((least, { indent }) => Math.min(least, indent.length), Infinity);
  return lines.map((line, position) => {
    const indent = position === 0 ? "" : line.indent.slice(shared).replaceAll("\t", "    ");
    return indent ? { ...line, text: indent + line.text, runs: [{ text: indent }, ...line.runs] } : line;
  });
}

/** Colour and highlighting are never kept. Neither is bold that covers everything, since it emphasises nothing. */
export function render(allLines: readonly Line[], removed: readonly Emphasis[] = []): TextOrHtml {
  const lines = withIndents(allLines.filter(({ text }) => text !== ""));
  const hasWords = (run: Run) => /[\p{L}\p{N}]/u.test(run.text);
  const isAllBold = lines.every(({ runs, isCode }) => isCode || runs.every((run) => run.bold || !hasWords(run)));
  const without = isAllBold ? [...removed, "bold"] : removed;
  const isPlainRun = (run: Run) =>
    run.html === undefined && (tagsOf(run, without).length === 0 || run.text.trim() === "");
  if (lines.every(({ runs, isCode }) => !isCode && runs.every(isPlainRun)))
    return lines.map(({ text }) => text).join("\n");
  const isBlock = (line: Line | undefined) => !line || line.isCode || line.runs[0]?.html?.startsWith("<table");
  const parts = lines.map((line, position) => {
    const previous = lines[position - 1];
    if (!line.isCode) return (isBlock(previous) || isBlock(line) ? "" : "<br>") + runsToHtml(line.runs, without);
    const code = escapeHtml(textOfRuns(line.runs));
    return (previous?.isCode ? "\n" : "<pre><code>") + code + (lines[position + 1]?.isCode ? "" : "</code></pre>");
  });
  return new Html(parts.join(""));
}

function cellToHtml(blocks: readonly Block[]): string {
  const parts = blocks.map((block) => {
    if (block.kind === "table") return tableToHtml(block);
    const text = render(toLines([block]));
    return text instanceof Html ? text.source : textToHtml(text || textOfRuns(block.runs).trim());
  });
  return parts.filter(Boolean).join("<br>");
}

export function tableToHtml({ rows }: Table): string {
  const span = (name: string, count = 1) => (count > 1 ? ` ${name}="${count}"` : "");
  const htmlRows = rows.map((cells) =>
    cells.map(
      ({ blocks, colSpan, rowSpan }) =>
        `<td${span("colspan", colSpan)}${span("rowspan", rowSpan)}>${cellToHtml(blocks)}</td>`,
    ),
  );
  return `<table>${htmlRows.map((cells) => `<tr>${cells.join("")}</tr>`).join("")}</table>`;
}

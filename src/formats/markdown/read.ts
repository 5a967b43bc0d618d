// Turns Markdown into paragraphs and tables. Numbers and bullets stay as they were typed, because a key such as
// "Answer: 3" refers to them, and "+" among "-" may be the mark of a right choice. "[x]" stays in the text.
import type { SourceFile } from "../conversion/reading.js";
import { EMBEDDED, type Block, type Paragraph, type Run, type Table } from "../typed/document.js";
import { markdown, type Token } from "./parser.js";
import { readRuns } from "./runs.js";

const FRONT_MATTER = /^---\n(?:title|author|date|layout|tags|description|lang|marp|output):.*\n(?:.+\n){0,50}?---\n/;

/** Markdown takes indented lines for code, but authors also indent their choices. */
const STARTS_WITH_LABEL = /^\s*(?:[*+-] |\[[ x]\]|\*{0,2}\(?(?:\p{L}|\d{1,3})[.)]\*{0,2} )/iu;

const LAYOUT_LINE = /^[ \t]*<\/?(?:div|p|center|hr|br)\b[^<>\n]*>[ \t]*$/gim;

export function readMarkdown(text: string, { file }: Pick<SourceFile, "file">): Block[] {
  const body = text.replace(/\r\n?/g, "\n").replace(FRONT_MATTER, (matter) => matter.replace(/.+/g, ""));
  const lines = body.split("\n");
  const blocks: Block[] = [];
  const listIds: string[] = [];
  let label: Paragraph["list"];
  let table: Table | undefined;
  let heading: number | undefined;
  let line = 1;

  function addParagraph(runs: Run[], details?: Partial<Paragraph>): void {
    const paragraph: Paragraph = {
      kind: "paragraph",
      place: { file, line },
      runs,
      ...(label && { list: label }),
      ...details,
    };
    (table?.rows.at(-1)?.at(-1)?.blocks ?? blocks).push(paragraph);
    label = undefined;
  }

  /** An item that does not start with text still shows its number. */
  function addPendingLabel(): void {
    if (label) addParagraph([]);
  }

  function addCode(code: string): void {
    addPendingLabel();
    addParagraph([{ text: code.replace(/\n$/, ""), code: true }], { isCode: true });
  }

  function addHtml(html: string): void {
    const isWhole = /^\s*<(table|pre|ul|ol)\b[^]*<\/\1>/i.test(html);
    const inline = label ? html : html.replace(LAYOUT_LINE, "");
    const runs = isWhole
      ? [{ text: EMBEDDED, html }]
      : readRuns(markdown.parseInline(inline.trim(), {})[0]?.children ?? []);
    if (runs.some((run) => run.text.trim() !== "")) addParagraph(runs);
  }

  function addToken(token: Token, firstLine: number, mayReparse: boolean): void {
    if (token.map) line = firstLine + token.map[0];
    switch (token.type) {
      case "bullet_list_open":
      case "ordered_list_open":
        addPendingLabel();
        listIds.push(`${line}.${listIds.length}`);
        break;
      case "bullet_list_close":
      case "ordered_list_close":
        listIds.pop();
        break;
      case "list_item_open":
        label = { id: listIds.at(-1)!, level: listIds.length - 1, label: { text: token.info + token.markup } };
        break;
      case "list_item_close":
        addPendingLabel();
        break;
      case "heading_open":
        heading = isRuleBelowText(token, lines.slice(line - 1, line + 1)) ? undefined : Number(token.tag.slice(1));
        break;
      case "inline":
        addParagraph(readRuns(token.children ?? []), heading ? { heading } : {});
        heading = undefined;
        break;
      case "code_block":
        if (mayReparse && STARTS_WITH_LABEL.test(token.content)) addText(removeIndent(token.content), line, false);
        else addCode(token.content);
        break;
      case "fence":
        addCode(token.content);
        break;
      case "html_block":
        addHtml(token.content);
        break;
      case "table_open":
        addPendingLabel();
        blocks.push((table = { kind: "table", place: { file, line }, rows: [] }));
        break;
      case "tr_open":
        table!.rows.push([]);
        break;
      case "th_open":
      case "td_open":
        table!.rows.at(-1)!.push({ blocks: [] });
        break;
      case "table_close":
        table = undefined;
    }
  }

  function addText(source: string, firstLine: number, mayReparse: boolean): void {
    for (const token of markdown.parse(source, {})) addToken(token, firstLine, mayReparse);
  }

  addText(body, 1, true);
  return blocks;
}

/** "---" makes a heading of the text above it, but authors also type it right below a question, to end the question. */
function isRuleBelowText({ markup, map }: Token, [text = "", underline = ""]: string[]): boolean {
  if (markup.startsWith("#")) return false;
  return map![1] - map![0] > 2 || (markup === "-" && (underline.trim() === "---" || /[:：]\s*\S/.test(text)));
}

function removeIndent(text: string): string {
  const indent = /^[ \t]*/.exec(text)![0];
  return text.replaceAll(`\n${indent}`, "\n").slice(indent.length);
}

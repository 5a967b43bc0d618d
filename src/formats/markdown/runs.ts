// Turns the inline Markdown of a paragraph into runs.
import { escapeHtml } from "../../questions/html.js";
import { EMBEDDED, type Run, type Style } from "../typed/document.js";
import type { Token } from "./parser.js";

const STYLE_BY_TAG = new Map<string, Style>(
  Object.entries({
    ...{ b: { bold: true }, strong: { bold: true }, i: { italic: true }, em: { italic: true } },
    ...{ u: { underline: true }, ins: { underline: true }, s: { strike: true }, del: { strike: true } },
    ...{ sub: { script: "sub" }, sup: { script: "sup" }, code: { code: true }, kbd: { code: true } },
    ...{ mark: { highlight: "FFFF00" }, span: {}, font: {}, a: {}, p: {}, div: {}, center: {}, small: {} },
  } as const),
);

const NAMED_COLORS = new Map(
  Object.entries({
    ...{ red: "FF0000", green: "008000", blue: "0000FF", orange: "FFA500", purple: "800080", yellow: "FFFF00" },
    ...{ lime: "00FF00", lightgreen: "90EE90", darkgreen: "006400", darkred: "8B0000", gray: "808080" },
  }),
);

function readColor(value = ""): string | undefined {
  const digits = /^#([\da-f]{3}|[\da-f]{6})$/.exec(value)?.[1];
  const color = (digits?.length === 3 ? digits.replace(/./g, "$&$&") : digits) ?? NAMED_COLORS.get(value);
  return color === "000000" || color === "ffffff" ? undefined : color?.toUpperCase();
}

function readTagStyle(name: string, html: string): Style {
  const tag = html.toLowerCase().replace(/ ?([:=]) ?/g, "$1");
  const color = readColor(/(?<!-)color[:=]["']?(#?\w+)/.exec(tag)?.[1]);
  const highlight = readColor(/background(?:-color)?:(#?\w+)/.exec(tag)?.[1]);
  return { ...STYLE_BY_TAG.get(name), ...(color && { color }), ...(highlight && { highlight }) };
}

const tagName = (token: Token) =>
  token.type === "html_inline" ? /^<(\/?[a-z]\w*)/i.exec(token.content)?.[1]?.toLowerCase() : undefined;

/** Maps the position of each opening tag to that of its closing tag. */
function pairTags(tokens: Token[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const openByName = new Map<string, number[]>();
  for (const [position, token] of tokens.entries()) {
    const name = tagName(token);
    if (name?.startsWith("/")) {
      const start = openByName.get(name.slice(1))?.pop();
      if (start !== undefined) pairs.set(start, position);
    } else if (name && !openByName.get(name)?.push(position)) openByName.set(name, [position]);
  }
  return pairs;
}

/** A tag that formats nothing stays as text, because a question may be about it: "What does <div> do?". */
export function readRuns(tokens: Token[]): Run[] {
  const runs: Run[] = [];
  const pairs = pairTags(tokens);
  const open: Style[] = [];
  const closed = new Set<number>();
  const add = (run: Run) => run.text !== "" && runs.push({ ...open.at(-1), ...run });
  const begin = (style: Style) => open.push({ ...open.at(-1), ...style });
  for (let position = 0; position < tokens.length; position++) {
    const token = tokens[position]!;
    const [name = "", end] = [tagName(token), pairs.get(position)];
    if (token.nesting === 1) begin(STYLE_BY_TAG.get(token.tag) ?? {});
    else if (token.nesting === -1 || closed.has(position)) open.pop();
    else if (token.type === "softbreak" || token.type === "hardbreak" || name === "br") add({ text: "\n" });
    else if (token.type === "code_inline") add({ text: token.content, code: true });
    else if (token.type === "image") add({ text: EMBEDDED, html: writeImage(token) });
    else if (name === "img" && /\ssrc\s*=/i.test(token.content)) add({ text: EMBEDDED, html: token.content });
    else if (name === "math" && end !== undefined) {
      const parts = tokens.slice(position, end + 1);
      add({
        text: EMBEDDED,
        html: parts.map((part) => (tagName(part) ? part.content : escapeHtml(part.content))).join(""),
      });
      position = end;
    } else if (STYLE_BY_TAG.has(name) && end !== undefined) {
      begin(readTagStyle(name, token.content));
      closed.add(end);
    } else if (!isUnseen(token, name)) add({ text: token.content });
  }
  return runs;
}

const isUnseen = (token: Token, name: string) =>
  token.type === "html_inline" && (token.content.startsWith("<!--") || /^\/?(?:details|summary)$/.test(name));

/** The image is found later, by its name, among the files that came with this one. */
function writeImage(token: Token): string {
  const alt = token.content && ` alt="${escapeHtml(token.content)}"`;
  return `<img src="${escapeHtml(String(token.attrGet("src") ?? ""))}"${alt}>`;
}

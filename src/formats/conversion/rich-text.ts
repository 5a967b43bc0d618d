// Turns the texts and images of a file's question into those of a bank: clean, and plain wherever that loses nothing.
import MarkdownIt from "markdown-it";
import type { QuestionFields } from "../../questions/edit.js";
import { MEDIA_TAGS } from "../../questions/html-allowed.js";
import {
  cleanHtml,
  decodeName,
  HtmlTooDeepError,
  htmlToText,
  isPlainHtml,
  liftImages,
  textToHtml,
} from "../../questions/html.js";
import { mapTexts } from "../../questions/texts.js";
import { fitName } from "../images/image-store.js";
import { InvalidQuestion, warningAt, type FileLocation, type SourceFile } from "./reading.js";

/** HTML as a file has it. */
export class Html {
  constructor(readonly source: string) {}
}

/** A plain text, or HTML. */
export type Rich = string | Html;

export function toHtml(text: Rich): string {
  return text instanceof Html ? text.source : textToHtml(text);
}

export function joinRich(parts: readonly Rich[], separator = ""): Rich {
  const isPlain = parts.every((part) => typeof part === "string");
  return isPlain ? parts.join(separator) : new Html(parts.map(toHtml).join(textToHtml(separator)));
}

export function isEmpty(text: Rich | undefined): boolean {
  if (!(text instanceof Html)) return (text ?? "").trim() === "";
  return !/<(?:img|math)\b/i.test(text.source) && text.source.replace(/<[^<>]*>|&nbsp;|&#160;|\s/g, "") === "";
}

/** The words of a text that a candidate must type. */
export function wordsOf(text: Rich): string {
  return text instanceof Html ? htmlToText(clean(text.source)) : text.trim();
}

const markdown = new MarkdownIt({ html: true });

/** A text in one of Moodle's four formats. */
export function inMoodleFormat(text: string, format: string): Rich {
  if (format === "html") return new Html(text);
  if (format === "markdown") return new Html(markdown.render(text));
  // The default format may hold HTML, but "a < b" and "the <div> tag" are not meant as any.
  const html = new Html(text.trim().replace(/(?<!>)\n/g, "<br>"));
  return !format.startsWith("plain") &&
    /<\/[a-z]\w*>|<img\s|\S\s*<br ?\/?>|&(?:[a-z]{2,8}|#\d+);/i.test(text) &&
    !isEmpty(html)
    ? html
    : text;
}

function clean(html: string, nameImage?: (src: string) => string): string {
  try {
    return cleanHtml(html, nameImage);
  } catch (error) {
    throw error instanceof HtmlTooDeepError ? new InvalidQuestion(`a text ${error.message}.`) : error;
  }
}

/** Where an LMS says that a path starts at the files of its export. */
const FILE_BASE = /^(?:@@PLUGINFILE@@|\$IMS[-_]CC[-_]FILE_?BASE\$)\/?/;

/** The name in the bank of what a src points at. A URL is kept as a name, and never fetched. */
function nameImage(src: string, { findFile, images }: SourceFile): string {
  const [, kind, encoding, data] = /^data:image\/(\w+)[^,;]*(?:;[^,]*?(base64)?)?,([^]*)$/i.exec(src) ?? [];
  if (data !== undefined)
    return images.add(`image.${kind!}`, encoding ? Buffer.from(data, "base64") : Buffer.from(decodeName(data))) ?? "";
  const decoded = decodeName(src);
  const path = FILE_BASE.test(decoded) ? decodeName(src.replace(/\?.*/, "")).replace(FILE_BASE, "") : decoded;
  const file = findFile(path);
  return (file && images.add(path.replace(/^(?:\.\.?\/)+/, ""), file)) ?? fitName(path);
}

const MEDIA = new RegExp(`<(${MEDIA_TAGS.join("|")})[\\s>]`, "i");

/** Settles the format and the images of a question whose texts are `Rich`. */
export function settleTexts(fields: QuestionFields, place: FileLocation, source: SourceFile): QuestionFields {
  const listed = Array.isArray(fields.images)
    ? (fields.images as unknown[]).map((image) => renamed(image, source))
    : fields.images;
  const cleaned: string[] = [];
  const below: unknown[] = [];
  const settled = mapTexts(fields, (text) => {
    if (!(text instanceof Html)) return text;
    const media = MEDIA.exec(text.source)?.[1];
    if (media)
      source.notes.push(
        warningAt(place, "left-out", `a bank cannot hold this question's <${media}>, so it was left out.`),
      );
    const whole = clean(text.source, (src) => nameImage(src, source));
    const { html, images } = text === fields.text ? liftImages(whole) : { html: whole, images: [] };
    below.push(...images);
    cleaned.push(html);
    return new Html(html);
  });
  if (cleaned.length === 0) return { ...fields, images: listed };

  const format = cleaned.every(isPlainHtml) && fields.format !== "html" ? "plain" : "html";
  const finish = (text: unknown) => {
    if (text instanceof Html) return format === "html" ? text.source : htmlToText(text.source);
    return format === "html" && typeof text === "string" ? textToHtml(text.trim()) : text;
  };
  return {
    ...mapTexts(settled, finish),
    format,
    images: Array.isArray(listed) ? [...(listed as unknown[]), ...below] : (listed ?? below),
  };
}

function renamed(image: unknown, source: SourceFile): unknown {
  const name = (image as { name?: unknown } | null)?.name;
  if (typeof name !== "string") return image;
  return {
    ...(image as object),
    name: nameImage(name.startsWith("data:") ? name : name.replaceAll("%", "%25"), source),
  };
}

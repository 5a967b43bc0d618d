// Converts the texts and images of an imported question to the form that a bank stores. HTML is sanitised, and becomes
// plain text if nothing is lost by that.
import MarkdownIt from "markdown-it";
import type { QuestionFields } from "../../questions/edit.js";
import { MEDIA_TAGS } from "../../questions/html-allowed.js";
import {
  cleanHtml,
  decodeName,
  extractImages,
  HtmlTooDeepError,
  htmlToText,
  isPlainHtml,
  textToHtml,
} from "../../questions/html.js";
import { mapTexts } from "../../questions/texts.js";
import { normalizeImageName } from "../images/image-store.js";
import { InvalidQuestion, warningAt, type FileLocation, type SourceFile } from "./reading.js";

/** HTML from a file. The class tells it apart from plain text, and does not mean that it has been sanitised. */
export class Html {
  constructor(readonly source: string) {}
}

/** A string is always plain text. */
export type TextOrHtml = string | Html;

export function toHtml(text: TextOrHtml): string {
  return text instanceof Html ? text.source : textToHtml(text);
}

export function joinTexts(parts: readonly TextOrHtml[], separator = ""): TextOrHtml {
  const isPlain = parts.every((part) => typeof part === "string");
  return isPlain ? parts.join(separator) : new Html(parts.map(toHtml).join(textToHtml(separator)));
}

export function isEmpty(text: TextOrHtml | undefined): boolean {
  if (!(text instanceof Html)) return (text ?? "").trim() === "";
  return !/<(?:img|math)\b/i.test(text.source) && text.source.replace(/<[^<>]*>|&nbsp;|&#160;|\s/g, "") === "";
}

/** The text without its markup, for example for an answer that a candidate must type. */
export function toPlainText(text: TextOrHtml): string {
  return text instanceof Html ? htmlToText(sanitize(text.source)) : text.trim();
}

const markdown = new MarkdownIt({ html: true });

/** Reads a text in one of Moodle's four formats: HTML, Markdown, plain text, or its default "auto-format". */
export function parseMoodleText(text: string, format: string): TextOrHtml {
  if (format === "html") return new Html(text);
  if (format === "markdown") return new Html(markdown.render(text));
  // The default format may contain HTML, but texts such as "a < b" and "the <div> tag" must stay plain text.
  const html = new Html(text.trim().replace(/(?<!>)\n/g, "<br>"));
  return !format.startsWith("plain") &&
    /<\/[a-z]\w*>|<img\s|\S\s*<br ?\/?>|&(?:[a-z]{2,8}|#\d+);/i.test(text) &&
    !isEmpty(html)
    ? html
    : text;
}

function sanitize(html: string, toImageName?: (src: string) => string): string {
  try {
    return cleanHtml(html, toImageName);
  } catch (error) {
    throw error instanceof HtmlTooDeepError ? new InvalidQuestion(`a text ${error.message}.`) : error;
  }
}

/** The prefixes with which an LMS marks a path as relative to the files of its export. */
const FILE_BASE = /^(?:@@PLUGINFILE@@|\$IMS[-_]CC[-_]FILE_?BASE\$)\/?/;

/**
 * Returns the name that the image of a `src` has in the bank, and adds the image to the store if it came with the file.
 * A URL is kept as a name, and is never fetched.
 */
function resolveImageName(src: string, { findFile, images }: SourceFile): string {
  const [, subtype, encoding, data] = /^data:image\/(\w+)\b[^,;]*(?:;[^,]*?(base64)?)?,([^]*)$/i.exec(src) ?? [];
  if (data !== undefined)
    return (
      images.add(`image.${subtype!}`, encoding ? Buffer.from(data, "base64") : Buffer.from(decodeName(data))) ?? ""
    );
  const decoded = decodeName(src);
  const path = FILE_BASE.test(decoded) ? decodeName(src.replace(/\?.*/, "")).replace(FILE_BASE, "") : decoded;
  const file = findFile(path);
  return (file && images.add(path.replace(/^(?:\.\.?\/)+/, ""), file)) ?? normalizeImageName(path);
}

const MEDIA_TAG = new RegExp(`<(${MEDIA_TAGS.join("|")})[\\s>]`, "i");

/** Sanitises a question's texts, collects its images, and chooses one format, plain or HTML, for all its texts. */
export function normalizeTexts(fields: QuestionFields, place: FileLocation, source: SourceFile): QuestionFields {
  const listedImages = Array.isArray(fields.images)
    ? (fields.images as unknown[]).map((image) => withResolvedName(image, source))
    : fields.images;
  const sanitizedTexts: string[] = [];
  const imagesBelowText: unknown[] = [];
  const sanitizedFields = mapTexts(fields, (text) => {
    if (!(text instanceof Html)) return text;
    const mediaTag = MEDIA_TAG.exec(text.source)?.[1];
    if (mediaTag)
      source.problems.push(
        warningAt(place, "left-out", `a bank cannot hold this question's <${mediaTag}>, so it was left out.`),
      );
    const sanitized = sanitize(text.source, (src) => resolveImageName(src, source));
    const { html, images } = text === fields.text ? extractImages(sanitized) : { html: sanitized, images: [] };
    imagesBelowText.push(...images);
    sanitizedTexts.push(html);
    return new Html(html);
  });
  if (sanitizedTexts.length === 0) return { ...fields, images: listedImages };

  const format = sanitizedTexts.every(isPlainHtml) && fields.format !== "html" ? "plain" : "html";
  const toFinalText = (text: unknown) => {
    if (text instanceof Html) return format === "html" ? text.source : htmlToText(text.source);
    return format === "html" && typeof text === "string" ? textToHtml(text.trim()) : text;
  };
  return {
    ...mapTexts(sanitizedFields, toFinalText),
    format,
    images: Array.isArray(listedImages)
      ? [...(listedImages as unknown[]), ...imagesBelowText]
      : (listedImages ?? imagesBelowText),
  };
}

function withResolvedName(image: unknown, source: SourceFile): unknown {
  const name = (image as { name?: unknown } | null)?.name;
  if (typeof name !== "string") return image;
  return {
    ...(image as object),
    name: resolveImageName(name.startsWith("data:") ? name : name.replaceAll("%", "%25"), source),
  };
}

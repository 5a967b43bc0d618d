// Reads the content of a paragraph. Hidden text, comments and tracked deletions are left out.
import { EMBEDDED, type Run, type Style } from "../typed/document.js";
import { childElements, textContent, type XmlElement } from "../xml/read.js";
import { toChannels } from "./colors.js";
import type { DocumentContext } from "./context.js";
import { readDrawing } from "./drawing.js";
import { isLink, writeCheckBox, writeField, type Field } from "./fields.js";
import { readEquation } from "./math.js";
import { readNote } from "./notes.js";
import { readRunProperties, type RunProperties } from "./properties.js";
import { applyRunProperties, toStyle } from "./styles.js";
import { decodeSymbols, PRIVATE_SYMBOL, readSymbol } from "./symbols.js";
import { attribute, child, chooseAlternative, isOn } from "./xml.js";

const STYLE_KEYS = ["bold", "italic", "underline", "strike", "highlight", "color", "script", "code"] as const;
const CHARACTERS = new Map(Object.entries({ tab: "\t", ptab: "\t", br: "\n", cr: "\n", noBreakHyphen: "-" }));
const UNKNOWN_SYMBOL = "a symbol from a special font";

export interface Content {
  runs: Run[];
  /** The pictures that float beside the paragraph. */
  floating: Run[];
  textBoxes: XmlElement[];
  lost: string[];
}

/** A paragraph that is being read. */
export interface RunReader {
  context: DocumentContext;
  content: Content;
  inherited: RunProperties;
  background?: string;
  isInLink?: boolean;
  /** The size of the last text that stood on the line. */
  baseSize?: number;
}

export function formatRun({ context: { styles }, inherited }: RunReader, own: XmlElement | undefined): RunProperties {
  return own ? applyRunProperties(inherited, readRunProperties(own, styles.theme), styles) : inherited;
}

export function readContent(parent: XmlElement | undefined, reader: RunReader): void {
  for (const node of parent?.children ?? []) {
    if (typeof node === "string") continue;
    switch (node.name) {
      case "r":
        readRunContent(node, formatRun(reader, child(node, "rPr")), reader);
        break;
      case "pPr":
      case "del":
      case "moveFrom":
        break;
      case "hyperlink":
        readContent(node, { ...reader, isInLink: true });
        break;
      case "fldSimple": {
        const field = { instruction: attribute(node, "instr") ?? "" };
        reader.context.fields.open.push(field);
        readContent(node, reader);
        endField(reader.inherited, reader);
        break;
      }
      case "sdt":
        readContentControl(node, reader);
        break;
      case "oMathPara":
        for (const [position, equation] of childElements(node, "oMath").entries()) {
          if (position > 0) addText("\n", reader.inherited, reader);
          addEquation(equation, true, reader);
        }
        break;
      case "oMath":
        addEquation(node, false, reader);
        break;
      default:
        readContent(node.name === "AlternateContent" ? chooseAlternative(node) : node, reader);
    }
  }
}

function readRunContent(run: XmlElement | undefined, properties: RunProperties, reader: RunReader): void {
  const { open } = reader.context.fields;
  for (const node of run?.children ?? []) {
    if (typeof node === "string" || node.name === "rPr") continue;
    if (node.name === "fldChar") {
      const type = attribute(node, "fldCharType");
      if (type === "begin") open.push({ instruction: "", form: child(node, "ffData") });
      if (type === "end") endField(properties, reader);
    } else if (node.name === "instrText")
      addInstruction(open.at(-1), decodeSymbols(textContent(node), properties.font));
    else if (!properties.vanish) readVisible(node, properties, reader);
  }
}

function readVisible(node: XmlElement, properties: RunProperties, reader: RunReader): void {
  switch (node.name) {
    case "t": {
      const text = decodeSymbols(textContent(node), properties.font);
      if (PRIVATE_SYMBOL.test(text)) reader.content.lost.push(UNKNOWN_SYMBOL);
      addText(text, properties, reader);
      break;
    }
    case "sym": {
      const symbol = readSymbol(node);
      if (symbol) addText(symbol, properties, reader);
      else reader.content.lost.push(UNKNOWN_SYMBOL);
      break;
    }
    case "drawing":
    case "pict":
    case "object":
      addDrawing(node, properties, reader);
      break;
    case "footnoteReference":
    case "endnoteReference":
      addNote(node, reader);
      break;
    case "ruby":
      readContent(child(node, "rubyBase"), reader);
      break;
    case "AlternateContent":
      readRunContent(chooseAlternative(node), properties, reader);
      break;
    default:
      addText(CHARACTERS.get(node.name) ?? "", properties, reader);
  }
}

function styleOf(properties: RunProperties, { background, isInLink, context }: RunReader): Style {
  const style = toStyle(properties, background);
  // The blue underline of a link is not the mark of a right choice.
  if (isInLink || isLink(context.fields.open.at(-1))) {
    const [red = 0, green = 0, blue = 0] = toChannels(style.color ?? "000000");
    if (blue >= red && blue >= green) delete style.color;
    delete style.underline;
  }
  return style;
}

function markResult({ context }: RunReader): void {
  const field = context.fields.open.at(-1);
  if (field) field.hasResult = true;
}

/** Word splits text wherever it was edited, so neighbours that look the same are joined. */
function addRun(run: Run, reader: RunReader): void {
  const last = reader.content.runs.at(-1);
  if (last && !last.html && !run.html && STYLE_KEYS.every((key) => last[key] === run[key])) last.text += run.text;
  else reader.content.runs.push(run);
  markResult(reader);
}

function addText(text: string, properties: RunProperties, reader: RunReader): void {
  if (text === "") return;
  const style = styleOf(properties, reader);
  // Some authors make an exponent by raising smaller text. Without this, 10² would become 102.
  const { position = 0, sz: size = 20 } = properties;
  if (Math.abs(position) >= 4 && size < (reader.baseSize ?? 0)) style.script ??= position > 0 ? "sup" : "sub";
  else reader.baseSize = size;
  addRun(Object.assign(style, { text }), reader);
}

function addInstruction(field: Field | undefined, text: string): void {
  if (field) field.instruction += text;
}

function endField(properties: RunProperties, reader: RunReader): void {
  const field = reader.context.fields.open.pop();
  if (field?.hasResult) markResult(reader);
  const result = field && !field.hasResult && !properties.vanish && writeField(field, reader.context.fields);
  if (!result) return;
  if ("lost" in result) {
    reader.content.lost.push(result.lost);
    addPlaceholder(result.lost, properties, reader);
  } else if (result.text !== "") addRun({ ...styleOf(properties, reader), ...result }, reader);
}

function readContentControl(control: XmlElement, reader: RunReader): void {
  const [settings, content] = [child(control, "sdtPr"), child(control, "sdtContent")];
  const [checkBox, properties] = [child(settings, "checkbox"), formatRun(reader, child(child(content, "r"), "rPr"))];
  // A control that nobody filled in shows words such as "Click here to enter text", and stands for a blank.
  if (!checkBox && !isOn(child(settings, "showingPlcHdr"))) readContent(content, reader);
  else if (properties.vanish) return;
  else if (checkBox) addText(writeCheckBox(isOn(child(checkBox, "checked"))), properties, reader);
  else addText("_____", reader.inherited, reader);
}

/** An equation has the formatting that all of its pieces share. */
function addEquation(element: XmlElement, isDisplayed: boolean, reader: RunReader): void {
  const equation = readEquation(element, isDisplayed);
  if (!equation) return;
  const styles = equation.formats.map((format) => styleOf(formatRun(reader, format), reader));
  const shared = (["underline", "strike", "highlight", "color"] as const)
    .filter((key) => styles.every((style) => style[key] && style[key] === styles[0]![key]))
    .map((key) => [key, styles[0]![key]] as const);
  const isBold = equation.isBold || styles.every((style) => style.bold);
  addRun({ ...Object.fromEntries(shared), ...(isBold && { bold: true }), text: EMBEDDED, html: equation.html }, reader);
}

/** Each placeholder has its own number, so that texts which differ only in their lost objects stay different. */
function addPlaceholder(lost: string, properties: RunProperties, reader: RunReader): void {
  const kind = /equation|picture/.exec(lost)?.[0] ?? "object";
  const html = `[missing ${kind} ${++reader.context.placeholders.count}]`;
  reader.content.runs.push({ ...styleOf(properties, reader), text: EMBEDDED, html, isPlaceholder: true });
}

function addDrawing(element: XmlElement, properties: RunProperties, reader: RunReader): void {
  const { content, context } = reader;
  const drawing = readDrawing(element, context.findPicture);
  const list = drawing.isFloating ? content.floating : content.runs;
  for (const html of drawing.pictures) list.push({ ...styleOf(properties, reader), text: EMBEDDED, html });
  for (const box of drawing.textBoxes) content.textBoxes.push(box);
  content.lost.push(...new Set(drawing.lost));
  if (drawing.lost.length > 0 && !drawing.isFloating) addPlaceholder(drawing.lost[0]!, properties, reader);
  markResult(reader);
}

/** A question may be printed on any page, so its note goes with it. The note takes the style of the text before it. */
function addNote(reference: XmlElement, reader: RunReader): void {
  const { runs, lost } = readNote(reference, reader.context);
  reader.content.lost.push(...lost);
  const { bold, underline, highlight, color } = reader.content.runs.at(-1) ?? {};
  for (const { text, html, script } of runs) addRun({ bold, underline, highlight, color, script, text, html }, reader);
}

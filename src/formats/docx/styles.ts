// Works out how text looks, from the document's defaults, its table, paragraph and character styles, and its own
// formatting, in that order.
import type { Style } from "../typed/document.js";
import { childElements, findChild, type XmlElement } from "../xml/read.js";
import { isNearlyWhite, type Theme } from "./colors.js";
import {
  readParagraphProperties,
  readRunProperties,
  TOGGLES,
  type ParagraphProperties,
  type RunProperties,
} from "./properties.js";
import { attribute, child, childValue, isTrue } from "./xml.js";

/** Styles in a damaged file can be based on each other in a circle. */
const MAX_ANCESTORS = 30;

const CODE_FONT = /courier|consolas|\bmono\b|monospace|menlo|monaco|lucida console|cascadia|source code|fira code/i;

/** What a table gives to the text of a cell. */
export interface CellFormat {
  run: RunProperties;
  shading?: string;
}

/** A style, with all that it inherits. */
export interface NamedStyle {
  id?: string;
  name: string;
  run: RunProperties;
  paragraph: ParagraphProperties;
  /** For a table style: the formats of "wholeTable", "firstRow" and so on. */
  regions: Map<string, RunProperties>;
}

export interface Styles {
  theme: Theme;
  defaults: RunProperties;
  /** Gives the default style of the type if the id is absent or unknown. */
  find: (type: "paragraph" | "character" | "table" | "numbering", id: string | undefined) => NamedStyle;
}

export function readStyles(root: XmlElement | undefined, theme: Theme): Styles {
  const definitions = new Map<string | undefined, XmlElement>();
  const defaultIds = new Map<string | undefined, string | undefined>();
  for (const style of childElements(root, "style")) {
    definitions.set(attribute(style, "styleId") ?? "", style);
    if (isTrue(attribute(style, "default"))) defaultIds.set(attribute(style, "type"), attribute(style, "styleId"));
  }
  const resolved = new Map<string | undefined, NamedStyle>();
  function resolve(id: string | undefined, depth: number): NamedStyle {
    const known = resolved.get(id);
    if (known) return known;
    const definition = depth < MAX_ANCESTORS ? definitions.get(id) : undefined;
    const style = definition
      ? extendStyle(resolve(childValue(definition, "basedOn"), depth + 1), definition, theme)
      : { name: "", run: {}, paragraph: {}, regions: new Map() };
    resolved.set(id, style);
    return style;
  }
  return {
    theme,
    defaults: readRunProperties(findChild(root, "docDefaults", "rPrDefault", "rPr"), theme),
    find: (type, id) => resolve(definitions.has(id) ? id : defaultIds.get(type), 0),
  };
}

function extendStyle(base: NamedStyle, definition: XmlElement, theme: Theme): NamedStyle {
  const regions = new Map(base.regions);
  if (attribute(definition, "type") === "table")
    for (const part of [definition, ...childElements(definition, "tblStylePr")]) {
      const region = part === definition ? "wholeTable" : (attribute(part, "type") ?? "");
      regions.set(region, { ...regions.get(region), ...readRunProperties(child(part, "rPr"), theme) });
    }
  const name = childValue(definition, "name") ?? "";
  const heading = /^heading ([1-9])$/i.exec(name)?.[1];
  return {
    id: attribute(definition, "styleId"),
    name,
    run: { ...base.run, ...readRunProperties(child(definition, "rPr"), theme) },
    paragraph: {
      ...base.paragraph,
      ...(heading && { outlineLevel: Number(heading) - 1 }),
      ...readParagraphProperties(child(definition, "pPr"), theme),
    },
    regions,
  };
}

/** Puts a run's character style and its own formatting on top of what it inherits from its paragraph. */
export function applyRunProperties(inherited: RunProperties, own: RunProperties, styles: Styles): RunProperties {
  if (own.styleId === undefined) return Object.assign({}, inherited, own);
  const { run } = styles.find("character", own.styleId);
  const properties = Object.assign({}, inherited, run);
  for (const toggle of TOGGLES) properties[toggle] = run[toggle] ? !inherited[toggle] : inherited[toggle];
  return Object.assign(properties, own);
}

/** `background` is the shading of the paragraph or of its cell. */
export function toStyle(properties: RunProperties, background: string | undefined): Style {
  const { color, vertAlign, font } = properties;
  // Arabic, Hebrew and other complex scripts have their own switches for bold and italic.
  const isComplexScript = properties.rtl === true || properties.cs === true;
  const highlight = [properties.highlight, properties.shading, background].find(Boolean);
  const style: Style = {};
  if (isComplexScript ? properties.bCs : properties.b) style.bold = true;
  if (isComplexScript ? properties.iCs : properties.i) style.italic = true;
  if (properties.underline) style.underline = true;
  if (properties.strike || properties.dstrike) style.strike = true;
  if (highlight) style.highlight = highlight;
  // A paper has no shading, so white text on a dark ground would be invisible there.
  if (color && !(highlight && isNearlyWhite(color))) style.color = color;
  if (vertAlign === "superscript") style.script = "sup";
  if (vertAlign === "subscript") style.script = "sub";
  if (font && CODE_FONT.test(font)) style.code = true;
  return style;
}

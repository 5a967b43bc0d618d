// Reads the formatting that one run, paragraph or style sets. A property that it does not set is absent.
import type { XmlElement } from "../xml/read.js";
import { readHighlight, readShading, readTextColor, type Theme } from "./colors.js";
import { attribute, child, childInteger, childValue, isOn, valueOf } from "./xml.js";

/** The properties that a character style reverses: bold on top of bold gives plain text. */
export const TOGGLES = ["b", "bCs", "i", "iCs", "strike", "caps", "vanish"] as const;

export interface RunProperties extends Partial<Record<(typeof TOGGLES)[number] | "dstrike" | "rtl" | "cs", boolean>> {
  styleId?: string;
  underline?: boolean;
  color?: string;
  highlight?: string;
  shading?: string;
  vertAlign?: string;
  font?: string;
  /** The size of the text, and how far it is raised above the line, both in half points. */
  sz?: number;
  position?: number;
}

export interface ParagraphProperties {
  numId?: number;
  level?: number;
  outlineLevel?: number;
  shading?: string;
}

/** The strict form of the standard writes "12pt" for 24 half points. */
const toHalfPoints = (value: string) => Number.parseFloat(value) * (value.endsWith("pt") ? 2 : 1);

export function readRunProperties(element: XmlElement | undefined, theme: Theme): RunProperties {
  const properties: RunProperties = {};
  for (const node of element?.children ?? []) {
    if (typeof node === "string") continue;
    switch (node.name) {
      case "b":
      case "bCs":
      case "i":
      case "iCs":
      case "strike":
      case "dstrike":
      case "caps":
      case "vanish":
      case "rtl":
      case "cs":
        properties[node.name] = isOn(node);
        break;
      case "sz":
      case "position":
        properties[node.name] = toHalfPoints(valueOf(node) ?? "");
        break;
      case "rStyle":
        properties.styleId = valueOf(node);
        break;
      case "u":
        // Google Docs writes an underline that has a colour but no kind, which Word does not show.
        if (valueOf(node) !== undefined || attribute(node, "color") === undefined)
          properties.underline = valueOf(node) !== "none";
        break;
      case "color":
        properties.color = readTextColor(node, theme);
        break;
      case "highlight":
        properties.highlight = readHighlight(node);
        break;
      case "shd":
        properties.shading = readShading(node, theme);
        break;
      case "vertAlign":
        properties.vertAlign = valueOf(node);
        break;
      case "rFonts": {
        const font = attribute(node, "asciiTheme") ?? attribute(node, "ascii") ?? attribute(node, "hAnsi");
        if (font !== undefined) properties.font = font;
      }
    }
  }
  return properties;
}

export function readParagraphProperties(element: XmlElement | undefined, theme: Theme): ParagraphProperties {
  const numbering = child(element, "numPr");
  const [numId, level] = [childInteger(numbering, "numId"), childInteger(numbering, "ilvl")];
  const outlineLevel = childInteger(element, "outlineLvl");
  const shading = readShading(child(element, "shd"), theme);
  const properties: ParagraphProperties = {};
  if (numId !== undefined) properties.numId = numId;
  if (level !== undefined) properties.level = level;
  if (outlineLevel !== undefined) properties.outlineLevel = outlineLevel;
  if (shading !== undefined) properties.shading = shading;
  return properties;
}

export const paragraphStyleId = (element: XmlElement | undefined) => childValue(element, "pStyle");

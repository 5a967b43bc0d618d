// Turns Word's colours, which may be named after the theme, into six hexadecimal digits. "" stands for no colour.
import { childElements, findAll, type XmlElement } from "../xml/read.js";
import { attribute, valueOf } from "./xml.js";

export type Theme = Map<string, string>;

const THEME_SLOTS = new Map(
  Object.entries({
    ...{ text1: "dk1", dark1: "dk1", text2: "dk2", dark2: "dk2", hyperlink: "hlink", followedHyperlink: "folHlink" },
    ...{ background1: "lt1", light1: "lt1", background2: "lt2", light2: "lt2" },
  }),
);

const HIGHLIGHTS = new Map(
  Object.entries({
    ...{ yellow: "FFFF00", green: "00FF00", cyan: "00FFFF", magenta: "FF00FF", blue: "0000FF", red: "FF0000" },
    ...{ darkBlue: "000080", darkCyan: "008080", darkGreen: "008000", darkMagenta: "800080", darkRed: "800000" },
    ...{ darkYellow: "808000", darkGray: "808080", lightGray: "C0C0C0", black: "000000" },
  }),
);

export const toChannels = (hex: string) => [0, 2, 4].map((start) => Number.parseInt(hex.slice(start, start + 2), 16));

const asHex = (value = "") => (/^#?[\da-f]{6}$/i.test(value) ? value.slice(-6).toUpperCase() : undefined);

/** `share` is the part of the result that comes from `top`, from 0 to 1. */
function mix(top: string, bottom: string, share: number): string {
  const below = toChannels(bottom);
  const channels = toChannels(top).map((value, place) => Math.round(value * share + below[place]! * (1 - share)));
  return Buffer.from(channels).toString("hex").toUpperCase();
}

export function readTheme(root: XmlElement | undefined): Theme {
  return new Map(
    childElements(findAll(root, "clrScheme")[0]).flatMap((slot) => {
      const { lastClr, val } = childElements(slot)[0]?.attributes ?? {};
      const color = asHex(lastClr ?? val);
      return color ? [[slot.name, color] as const] : [];
    }),
  );
}

/** A theme colour wins over the plain value beside it, which may be out of date. */
function themeColor(theme: Theme, element: XmlElement, ...attributes: [string, string, string]): string | undefined {
  const [name, tint, shade] = attributes.map((key) => attribute(element, key));
  const color = name && theme.get(THEME_SLOTS.get(name) ?? name);
  if (!color) return undefined;
  const amount = tint ?? shade ?? "";
  if (!/^[\da-f]{2}$/i.test(amount)) return color;
  return mix(color, tint ? "FFFFFF" : "000000", Number.parseInt(amount, 16) / 255);
}

/** Dark grey counts as black, because text that was pasted from a web page often has it. */
export function readTextColor(element: XmlElement, theme: Theme): string {
  const color = themeColor(theme, element, "themeColor", "themeTint", "themeShade") ?? asHex(valueOf(element));
  if (!color) return "";
  const channels = toChannels(color);
  return Math.max(...channels) < 0x50 && Math.max(...channels) - Math.min(...channels) < 0x20 ? "" : color;
}

export const isNearlyWhite = (color: string) => Math.min(...toChannels(color)) >= 0xf5;

export const readHighlight = (element: XmlElement) => HIGHLIGHTS.get(valueOf(element) ?? "") ?? "";

/** Shading is a fill, with a pattern of another colour over it. */
export function readShading(element: XmlElement | undefined, theme: Theme): string | undefined {
  if (!element) return undefined;
  const pattern = valueOf(element) ?? "clear";
  if (pattern === "nil") return "";
  const fill =
    themeColor(theme, element, "themeFill", "themeFillTint", "themeFillShade") ?? asHex(attribute(element, "fill"));
  const ink = themeColor(theme, element, "themeColor", "themeTint", "themeShade") ?? asHex(attribute(element, "color"));
  const percent = pattern === "clear" ? 0 : pattern === "solid" ? 100 : Number(/^pct(\d\d?)$/.exec(pattern)?.[1] ?? 25);
  const color = mix(ink ?? "000000", fill ?? "FFFFFF", percent / 100);
  return isNearlyWhite(color) ? "" : color;
}

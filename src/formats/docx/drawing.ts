// Finds the pictures and text boxes in a drawing, which is written either in DrawingML or in the older VML.
import { escapeHtml } from "../../questions/html.js";
import { childElements, findAll, type XmlElement } from "../xml/read.js";
import type { FindPicture, PictureFrame } from "./pictures.js";
import { attribute, child, chooseAlternative, isTrue } from "./xml.js";

const EMU_PER_PIXEL = 9525;
const PIXELS_PER_UNIT = new Map(Object.entries({ pt: 96 / 72, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, px: 1 }));

const SHAPE = /^(?:wsp|shape|rect|roundrect|oval|line|polyline|arc|curve|image)$/;
const OTHER_CONTENT = new Map(
  Object.entries({ chart: "a chart", relIds: "a SmartArt diagram", contentPart: "handwriting" }),
);

export interface Drawing {
  /** An <img> for each picture. */
  pictures: string[];
  textBoxes: XmlElement[];
  lost: string[];
  /** True if the text flows around it. Its place among the words of its paragraph then means nothing. */
  isFloating: boolean;
}

export function readDrawing(root: XmlElement, findPicture: FindPicture): Drawing {
  const drawing: Drawing = { pictures: [], textBoxes: [], lost: [], isFloating: child(root, "anchor") !== undefined };
  const placement = child(root, "inline") ?? child(root, "anchor");
  const description = child(placement, "docPr");
  if (isTrue(attribute(description, "hidden")) || isDecoration(root, child(placement, "extent"))) return drawing;

  function addPicture(id: string | undefined, frame: PictureFrame, alt: string | undefined): void {
    const picture = findPicture(id ?? "", frame);
    if ("lost" in picture) drawing.lost.push(describeObject(root) ?? picture.lost);
    else drawing.pictures.push(writeImage(picture.name, picture.width, alt));
  }

  function visitShape(shape: XmlElement): void {
    const { style = "", alt } = shape.attributes;
    if (/visibility: ?hidden/.test(style) || attribute(shape, "hr") !== undefined) return;
    if (/position: ?absolute/.test(style)) drawing.isFloating = true;
    const [image, [textBox]] = [child(shape, "imagedata"), findAll(shape, "txbxContent")];
    const id = image?.attributes["r:id"] ?? attribute(image, "id") ?? attribute(image, "relid");
    if (id !== undefined) addPicture(id, readVmlFrame(style, image!), alt);
    if (textBox) drawing.textBoxes.push(textBox);
    else if (id === undefined) drawing.lost.push(describeObject(root) ?? "a drawn shape");
  }

  function visit(element: XmlElement | undefined, isGrouped: boolean): void {
    for (const node of childElements(element)) {
      if (node.name === "pic") {
        const alt = attribute(isGrouped ? findAll(node, "cNvPr")[0] : description, "descr");
        const extent = isGrouped ? undefined : child(placement, "extent");
        addPicture(attribute(findAll(node, "blip")[0], "embed"), readFrame(node, extent), alt);
      } else if (SHAPE.test(node.name)) visitShape(node);
      else if (OTHER_CONTENT.has(node.name)) drawing.lost.push(OTHER_CONTENT.get(node.name)!);
      else if (node.name === "AlternateContent") visit(chooseAlternative(node), isGrouped);
      else visit(node, isGrouped || /^(?:wgp|wpc)$/.test(node.name));
    }
  }

  visit(root, false);
  const isEmpty = drawing.pictures.length + drawing.textBoxes.length + drawing.lost.length === 0;
  if (isEmpty && root.name !== "pict") drawing.lost.push(describeObject(root) ?? "a drawing");
  return drawing;
}

/**
 * A speck, a rule between questions, or a radio button that was pasted from a web page. A short line is no decoration,
 * because it may be the bar of a fraction.
 */
function isDecoration(root: XmlElement, extent: XmlElement | undefined): boolean {
  const shape = childElements(root).find(({ name }) => SHAPE.test(name));
  const size = extent ? readFrame(root, extent) : shape && readVmlFrame(shape.attributes.style ?? "", shape);
  if (!size || (!extent && !/width: ?[\d.]+[a-z]/.test(shape!.attributes.style ?? ""))) return false;
  if (findAll(root, "txbxContent").length > 0) return false;
  if (child(root, "control")) return size.width < 32;
  const hasArrow = findAll(root, /^(?:headEnd|tailEnd|stroke)$/).some(
    ({ attributes: { type, startarrow, endarrow } }) =>
      [type, startarrow, endarrow].some((end) => end !== undefined && end !== "none"),
  );
  const isPicture = findAll(root, /^(?:blip|imagedata)$/).some(
    (image) => attribute(image, "embed") ?? image.attributes["r:id"],
  );
  return !hasArrow && !isPicture && size.height < 4 && (size.width < 4 || size.width > 150);
}

function describeObject(root: XmlElement): string | undefined {
  if (child(root, "control")) return "a form control";
  const object = child(root, "OLEObject") ?? child(root, "objectEmbed");
  if (!object) return undefined;
  const program = attribute(object, "ProgID") ?? attribute(object, "progId") ?? "";
  if (program.startsWith("Equation.3")) return "an equation from Equation Editor 3.0";
  return /^(?:Equation|MathType)/i.test(program) ? "a MathType equation" : "an object from another program";
}

/** Word fills the description in by itself, with a file's name or with a guess at what the picture shows. */
const AUTOMATIC_ALT = /^(?:[a-z]:\\|\/|https?:)|\.(?:png|jpe?g|gif|bmp)$|automatically generated|AI-generated content/i;

function writeImage(name: string, width: number, description = ""): string {
  const alt = AUTOMATIC_ALT.test(description) ? "" : description.replace(/\s+/g, " ").trim();
  const attributes = [alt && ` alt="${escapeHtml(alt)}"`, width >= 1 ? ` width="${Math.round(width)}"` : ""];
  return `<img src="${encodeURIComponent(name)}"${attributes.join("")}>`;
}

const finite = (value: number) => (Number.isFinite(value) ? value : 0);

function readFrame(picture: XmlElement, extent: XmlElement | undefined): PictureFrame {
  const transform = child(child(picture, "spPr"), "xfrm");
  const size = child(transform, "ext");
  const pixels = (name: string) => finite(Number(attribute(extent ?? size, name)) / EMU_PER_PIXEL);
  const cropped = child(child(picture, "blipFill"), "srcRect");
  const share = (value = "") => finite(Number.parseFloat(value) / (value.endsWith("%") ? 100 : 100_000));
  return {
    width: pixels("cx"),
    height: pixels("cy"),
    crop: ["l", "t", "r", "b"].map((side) => share(attribute(cropped, side))),
    rotation: finite(Number(attribute(transform, "rot")) / 60_000),
    flip: [isTrue(attribute(transform, "flipH")), isTrue(attribute(transform, "flipV"))],
  };
}

function readVmlFrame(style: string, image: XmlElement): PictureFrame {
  const declarations = new Map(
    style.split(";").map((text) => text.split(":").map((part) => part.trim()) as [string, string]),
  );
  const pixels = (length = "") => finite(Number.parseFloat(length) * (PIXELS_PER_UNIT.get(length.slice(-2)) ?? 0));
  // A number that ends in "f" counts in 65,536ths.
  const fraction = (value = "") => finite(Number.parseFloat(value) / (/fd?$/.test(value) ? 65_536 : 1));
  const flip = declarations.get("flip") ?? "";
  return {
    width: pixels(declarations.get("width")),
    height: pixels(declarations.get("height")),
    crop: ["left", "top", "right", "bottom"].map((side) => fraction(image.attributes[`crop${side}`])),
    rotation: fraction(declarations.get("rotation")),
    flip: [flip.includes("x"), flip.includes("y")],
  };
}

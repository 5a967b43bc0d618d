// Puts the pictures of a Word file into the image store, as Word shows them.
import { posix } from "node:path";
import { LIMITS } from "../../limits.js";
import type { SourceFile } from "../conversion/reading.js";
import { imageType, toDataUri } from "../images/image-type.js";
import type { Zip } from "../zip/read.js";
import type { Relationship } from "./package.js";

/** Authors trim the margins of a picture by about this share, which hides nothing. */
const SLIGHT_CROP = 0.02;

export interface PictureFrame {
  /** The size on the page, in pixels. It is 0 if the file does not give it. */
  width: number;
  height: number;
  /** The shares that are cut off at the left, top, right and bottom. */
  crop: number[];
  /** Clockwise, in degrees. */
  rotation: number;
  flip: [horizontal: boolean, vertical: boolean];
}

export type FindPicture = (id: string, frame: PictureFrame) => { name: string; width: number } | { lost: string };

export function createPictureFinder(
  zip: Zip,
  { file, images }: Pick<SourceFile, "file" | "images">,
  relationships: Map<string, Relationship>,
): FindPicture {
  const unpacked = new Map<string, { bytes: Buffer; name?: string }>();
  let bytesForCopies = LIMITS.uploadBytes;
  return (id, frame) => {
    const path = relationships.get(id)?.path ?? "";
    if (!zip.has(path)) return { lost: "a picture that is only linked to" };
    if (!unpacked.has(path)) unpacked.set(path, { bytes: zip.get(path)!() });
    const picture = unpacked.get(path)!;
    if (!imageType(picture.bytes)) {
      const extension = /\.([a-z]{3,4})$/i.exec(path)?.[1]?.toUpperCase();
      return { lost: extension ? `a picture in the ${extension} format` : "a picture in an unknown format" };
    }
    const name = `${posix.parse(file).name}-${posix.basename(path)}`;
    if (!isAltered(frame)) return { name: (picture.name ??= images.add(name, picture.bytes)!), width: frame.width };
    bytesForCopies -= picture.bytes.length;
    if (bytesForCopies < 0) return { lost: "a cropped or turned picture, of which the file has too many" };
    const { svg, width } = drawInFrame(picture.bytes, frame);
    return { name: images.add(`${posix.parse(name).name}.svg`, Buffer.from(svg))!, width };
  };
}

function isAltered({ width, height, crop, rotation, flip }: PictureFrame): boolean {
  const [left = 0, top = 0, right = 0, bottom = 0] = crop;
  if (!(width > 0 && height > 0 && left + right < 1 && top + bottom < 1)) return false;
  return crop.some((share) => share > SLIGHT_CROP) || rotation % 360 !== 0 || flip.includes(true);
}

/** Word keeps the whole picture, and the part that the author cut off may show the answer. An SVG frame hides it. */
function drawInFrame(bytes: Buffer, { width, height, crop, rotation, flip }: PictureFrame) {
  const [left = 0, top = 0, right = 0, bottom = 0] = crop;
  const [cos, sin] = [Math.cos, Math.sin].map((ratio) => Math.abs(ratio((rotation * Math.PI) / 180))) as [
    number,
    number,
  ];
  const [outerWidth, outerHeight] = [Math.round(width * cos + height * sin), Math.round(width * sin + height * cos)];
  const scale = flip.map((isFlipped) => (isFlipped ? -1 : 1)).join(" ");
  const shown = [left, top, 1 - left - right, 1 - top - bottom].map((share) => (share * 1000).toFixed(2)).join(" ");
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${outerWidth}" height="${outerHeight}" viewBox="0 0 ${outerWidth} ${outerHeight}">` +
    `<g transform="translate(${outerWidth / 2} ${outerHeight / 2}) rotate(${rotation}) scale(${scale})">` +
    `<svg x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}" viewBox="${shown}" preserveAspectRatio="none">` +
    `<image width="1000" height="1000" preserveAspectRatio="none" href="${toDataUri(bytes)!}"/></svg></g></svg>`;
  return { svg, width: outerWidth };
}

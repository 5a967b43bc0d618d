import { imageType } from "./image-type.js";

export interface ImageSize {
  width: number;
  height: number;
}

const PIXELS_PER_UNIT: Partial<Record<string, number>> = { "": 1, px: 1, pt: 4 / 3, in: 96, cm: 37.8, mm: 3.78 };

function readSvgSize(source: string): ImageSize {
  const start = source.indexOf("<svg");
  const tag = source.slice(start, source.indexOf(">", start));
  const box = /viewBox=["']([^"']{1,100})/
    .exec(tag)?.[1]
    ?.trim()
    .split(/[\s,]+/);
  function readLength(name: string, positionInBox: number): number {
    const [, number, unit = ""] = new RegExp(`\\s${name}=["']([\\d.]{1,20})([a-z]{0,2})["']`).exec(tag) ?? [];
    return Number(number) * (PIXELS_PER_UNIT[unit] ?? NaN) || Number(box?.[positionInBox]);
  }
  return { width: readLength("width", 2), height: readLength("height", 3) };
}

function readJpegSize(file: Buffer): ImageSize | undefined {
  for (let at = 2; at + 9 < file.length && file[at] === 0xff; at += 2 + file.readUInt16BE(at + 2)) {
    const isFrameHeader = file[at + 1]! >= 0xc0 && file[at + 1]! <= 0xc3;
    if (isFrameHeader) return { width: file.readUInt16BE(at + 7), height: file.readUInt16BE(at + 5) };
  }
  return undefined;
}

const READERS: Partial<Record<string, (file: Buffer) => ImageSize | undefined>> = {
  "image/png": (file) => ({ width: file.readUInt32BE(16), height: file.readUInt32BE(20) }),
  "image/gif": (file) => ({ width: file.readUInt16LE(6), height: file.readUInt16LE(8) }),
  "image/jpeg": readJpegSize,
  "image/svg+xml": (file) => readSvgSize(file.toString("latin1", 0, 8192)),
};

/** The size of a PNG, GIF, JPEG or SVG image in pixels, from its header. It is undefined for any other file. */
export function imageSize(file: Buffer): ImageSize | undefined {
  const size = file.length < 24 ? undefined : READERS[imageType(file) ?? ""]?.(file);
  return size && size.width > 0 && size.height > 0 ? size : undefined;
}

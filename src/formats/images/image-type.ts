const SIGNATURES: [mediaType: string, start: RegExp][] = [
  ["image/png", /^\x89PNG\r\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF.{4}WEBP/s],
  ["image/avif", /^.{4}ftypavif/s],
  ["image/svg+xml", /^(?:\xef\xbb\xbf)?\s*(?:<[?!][^]*?)?<svg[\s>]/],
];

export const IMAGE_KINDS = "PNG, JPEG, GIF, WebP, AVIF or SVG";

/** Detects the media type from the first bytes. Returns undefined unless it is an image that browsers can show. */
export function imageType(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 2048)).toString("latin1");
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

export function toDataUri(bytes: Uint8Array | undefined): string | undefined {
  return bytes && `data:${imageType(bytes)!};base64,${Buffer.from(bytes).toString("base64")}`;
}

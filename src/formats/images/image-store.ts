// Gives names to the images that come with a file. Different images never share a name, and the same image never gets a
// second name.
import { createHash } from "node:crypto";
import { imageType } from "./image-type.js";

const MAX_NAME_LENGTH = 200;

export interface ImageFile {
  name: string;
  mediaType: string;
  sha256: string;
  bytes: Uint8Array;
}

export type KnownImage = Pick<ImageFile, "name" | "sha256">;

export interface ImageStore {
  /** Adds an image if it is new, and returns its name in the bank. Returns undefined if the bytes are not an image. */
  add: (wantedName: string, bytes: Uint8Array) => string | undefined;
  /** The images that the bank does not have yet. */
  added: ImageFile[];
}

export function createImageStore(knownImages: readonly KnownImage[]): ImageStore {
  const hashByName = new Map(knownImages.map(({ name, sha256 }) => [name, sha256]));
  const nameByHash = new Map(knownImages.map(({ name, sha256 }) => [sha256, name]));
  const added: ImageFile[] = [];
  function add(wantedName: string, bytes: Uint8Array): string | undefined {
    const mediaType = imageType(bytes);
    if (!mediaType) return undefined;
    const sha256 = createHash("sha256").update(bytes).digest("hex");
    let name = normalizeImageName(wantedName);
    if (hashByName.get(name) === sha256) return name;
    if (nameByHash.has(sha256)) return nameByHash.get(sha256);
    if (hashByName.has(name)) name = normalizeImageName(name.replace(/(\.\w{1,5})?$/, `-${sha256.slice(0, 8)}$1`));
    hashByName.set(name, sha256);
    nameByHash.set(sha256, name);
    added.push({ name, mediaType, sha256, bytes });
    return name;
  }
  return { add, added };
}

/** A name that is too long loses its start, because the end of a path is what makes it different from others. */
export function normalizeImageName(name: string): string {
  return name
    .replace(/\p{Cc}/gu, " ")
    .normalize()
    .slice(-MAX_NAME_LENGTH)
    .toWellFormed()
    .trim();
}

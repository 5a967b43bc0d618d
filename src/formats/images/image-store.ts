// Names the images that come with a file. One name never stands for two pictures, nor two names for one.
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
  /** The name under which the bank has or will have this picture. Undefined if the bytes are no image. */
  add: (wantedName: string, bytes: Uint8Array) => string | undefined;
  /** Those that the bank does not have yet. */
  added: ImageFile[];
}

export function createImageStore(known: readonly KnownImage[]): ImageStore {
  const hashByName = new Map(known.map(({ name, sha256 }) => [name, sha256]));
  const nameByHash = new Map(known.map(({ name, sha256 }) => [sha256, name]));
  const added: ImageFile[] = [];
  function add(wantedName: string, bytes: Uint8Array): string | undefined {
    const mediaType = imageType(bytes);
    if (!mediaType) return undefined;
    const sha256 = createHash("sha256").update(bytes).digest("hex");
    let name = fitName(wantedName);
    if (hashByName.get(name) === sha256) return name;
    if (nameByHash.has(sha256)) return nameByHash.get(sha256);
    if (hashByName.has(name)) name = fitName(name.replace(/(\.\w{1,5})?$/, `-${sha256.slice(0, 8)}$1`));
    hashByName.set(name, sha256);
    nameByHash.set(sha256, name);
    added.push({ name, mediaType, sha256, bytes });
    return name;
  }
  return { add, added };
}

/** The end of a long name is the part that tells it from others. */
export function fitName(name: string): string {
  return name
    .replace(/\p{Cc}/gu, " ")
    .normalize()
    .slice(-MAX_NAME_LENGTH)
    .toWellFormed()
    .trim();
}

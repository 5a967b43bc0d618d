import { LRUCache } from "lru-cache";
import type { Db } from "../db/client.js";
import type { Bank } from "./banks.js";
import { loadImages } from "./images.js";

const MAX_CACHED_BYTES = 32 * 1024 * 1024;

/**
 * Returns a function that reads an image as a version of the bank has it, or gives undefined if it was never uploaded.
 * It remembers the latest images, because the papers of one file tend to share them.
 */
export function createImageLoader(db: Db, bank: Bank) {
  const cache = new LRUCache<string, { bytes: Uint8Array | undefined }>({
    maxSize: MAX_CACHED_BYTES,
    sizeCalculation: ({ bytes }) => 500 + (bytes?.length ?? 0),
  });
  return async (name: string, version: number): Promise<Uint8Array | undefined> => {
    const key = `${version} ${name}`;
    const image = cache.get(key) ?? {
      bytes: (await loadImages(db, bank, [{ images: [{ name }] }], version)).get(name),
    };
    cache.set(key, image);
    return image.bytes;
  };
}

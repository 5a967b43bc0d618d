// A Moodle backup stores each file under the hash of its content. Its files.xml says which text each file belongs to.
import type { SourceFile } from "../conversion/reading.js";
import { decodeText } from "../text/decode.js";
import { parseXml, textAt } from "../xml/read.js";

export interface BackupImage {
  path: string;
  name: string;
  base64: string;
}

/** Returns the images of one text. `area` is Moodle's name for the kind of text, and `itemId` is the id of its owner. */
export type ImageFinder = (area: string, itemId: string | undefined) => BackupImage[];

export function createImageFinder({ file, findFile }: SourceFile): ImageFinder {
  const filesByText = new Map<string, { path: string; name: string; hash: string }[]>();
  const index = findFile("files.xml");
  const indexName = file.replace(/[^/]{1,300}$/, "files.xml");
  if (index)
    parseXml(indexName, decodeText(indexName, index, undefined, []), (element) => {
      if (element.name !== "file") return false;
      const read = (field: string) => textAt(element, field) ?? "";
      if (!/^(?:question$|qtype_)/.test(read("component")) || !read("mimetype").startsWith("image/")) return true;
      const key = `${read("filearea")}/${read("itemid")}`;
      const image = { path: read("filepath") || "/", name: read("filename"), hash: read("contenthash") };
      if (!filesByText.get(key)?.push(image)) filesByText.set(key, [image]);
      return true;
    });
  const base64ByHash = new Map<string, string>();
  return (area, itemId = "") =>
    (filesByText.get(`${area}/${itemId}`) ?? []).map(({ path, name, hash }) => {
      if (!base64ByHash.has(hash))
        base64ByHash.set(hash, Buffer.from(findFile(`files/${hash.slice(0, 2)}/${hash}`) ?? []).toString("base64"));
      return { path, name, base64: base64ByHash.get(hash)! };
    });
}

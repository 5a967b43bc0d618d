// Finds the files of a zip that may hold questions, and the images that those files refer to.
import { posix } from "node:path";
import { rejectUnsupportedZip } from "../unsupported.js";
import type { Zip } from "./read.js";

/** Archives that keep all their questions in one file. The first file shows what kind of archive it is. */
const SINGLE_FILE_PACKAGES: [marker: string, questions: string][] = [
  ["moodle_backup.xml", "questions.xml"],
  ["h5p.json", "content/content.json"],
];

const ASSET_EXTENSION =
  /\.(?:png|jpe?g|gif|webp|avif|svg|bmp|tiff?|ico|css|js|xsd|dtd|mp[34]|wav|ogg|webm|html?|woff2?|ttf)$/i;

/** The paths of a zip. Of a folder that is a Moodle backup or H5P content, only the file with the questions is listed. */
function withoutPackageAssets(zip: Zip): string[] {
  const questionFileByFolder = new Map<string, string>();
  for (const path of zip.keys())
    for (const [marker, questions] of SINGLE_FILE_PACKAGES)
      if (posix.basename(path) === marker)
        questionFileByFolder.set(posix.dirname(path), posix.join(path, "..", questions));
  return [...zip.keys()].filter((path) => {
    let folder = posix.dirname(path);
    while (!questionFileByFolder.has(folder) && folder !== posix.dirname(folder)) folder = posix.dirname(folder);
    return (questionFileByFolder.get(folder) ?? path) === path;
  });
}

/**
 * Lists the files that may hold questions, in natural order (2 before 10). `isPackage` is true if the zip has an LMS
 * manifest. Such a zip is expected to contain other course files too.
 */
export function listQuestionFiles(file: string, zip: Zip): { paths: string[]; isPackage: boolean } {
  rejectUnsupportedZip(file, zip);
  const allPaths = withoutPackageAssets(zip).sort(new Intl.Collator("en", { numeric: true }).compare);
  const manifest = allPaths.find((path) => posix.basename(path) === "imsmanifest.xml");
  const root = posix.dirname(manifest ?? "");
  // A Canvas cartridge has each quiz twice. Only the copy under non_cc_assessments has every type of question.
  const isIncompleteCopy = (path: string) =>
    posix.basename(path) === "assessment_qti.xml" &&
    zip.has(posix.join(root, "non_cc_assessments", `${posix.basename(posix.dirname(path))}.xml.qti`));
  const paths = allPaths.filter((path) =>
    manifest ? /\.(?:xml|qti|dat)$/i.test(path) && !isIncompleteCopy(path) : !ASSET_EXTENSION.test(path),
  );
  return { paths, isPackage: manifest !== undefined };
}

/**
 * Returns a function that finds a file which another file of the zip refers to. It looks beside the referring file
 * first, then from the root of the zip. Last, it accepts a path with the same ending, if there is only one.
 */
export function createFileFinder(zip: Zip): (referringFile: string, path: string) => Uint8Array | undefined {
  const pathsByName = new Map<string, string[]>();
  for (const path of zip.keys()) {
    const name = posix.basename(path).toLowerCase();
    if (!pathsByName.get(name)?.push(path)) pathsByName.set(name, [path]);
  }
  const unpacked = new Map<string, Uint8Array>();
  return (referringFile, reference) => {
    const path = reference.replaceAll("\\", "/").normalize();
    if (/^https?:/i.test(path)) return undefined;
    const sameName = pathsByName.get(posix.basename(path).toLowerCase()) ?? [];
    const sameEnding = sameName.filter((candidate) =>
      `/${candidate}`.toLowerCase().endsWith(posix.join("/", path).toLowerCase()),
    );
    const found =
      [posix.join(posix.dirname(referringFile), path), path].find((exact) => zip.has(exact)) ??
      [
        sameEnding,
        sameName.filter((candidate) => `/${path}`.toLowerCase().endsWith(`/${candidate}`.toLowerCase())),
      ].find(({ length }) => length === 1)?.[0];
    if (found !== undefined && !unpacked.has(found)) unpacked.set(found, zip.get(found)!());
    return unpacked.get(found ?? "");
  };
}

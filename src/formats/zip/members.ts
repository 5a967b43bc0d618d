// Which files of a zip hold questions, and where the images are that they name.
import { posix } from "node:path";
import { UnreadableFile } from "../conversion/reading.js";
import type { Zip } from "./read.js";

const OFFICE: [path: string, what: string][] = [
  [
    "word/document.xml",
    "a Word document. Save it as plain text in Aiken's layout, or copy its questions into a spreadsheet",
  ],
  ["META-INF/manifest.xml", "an OpenDocument file. Save it as XLSX or CSV"],
  ["xl/workbook.bin", "a binary workbook. Save it as XLSX"],
  ["Index/Document.iwa", "a Numbers or Pages file. Export it as XLSX or CSV"],
];

const NO_QUESTIONS =
  /\.(?:png|jpe?g|gif|webp|avif|svg|bmp|tiff?|ico|css|js|xsd|dtd|mp[34]|wav|ogg|webm|html?|woff2?|ttf)$/i;

/** The paths that may hold questions, in a natural order. `isPackage`: a manifest says that the rest is a course's. */
export function listMembers(file: string, zip: Zip): { paths: string[]; isPackage: boolean } {
  const office = OFFICE.find(([path]) => zip.has(path));
  if (office) throw new UnreadableFile({ file }, "unreadable", `this is ${office[1]}.`);
  const all = [...zip.keys()].sort(new Intl.Collator("en", { numeric: true }).compare);
  const manifest = all.find((path) => posix.basename(path) === "imsmanifest.xml");
  const root = posix.dirname(manifest ?? "");
  // A Canvas cartridge has each quiz twice, and only the copy under non_cc_assessments has every type.
  const isLesserCopy = (path: string) =>
    posix.basename(path) === "assessment_qti.xml" &&
    zip.has(posix.join(root, "non_cc_assessments", `${posix.basename(posix.dirname(path))}.xml.qti`));
  const paths = all.filter((path) =>
    manifest ? /\.(?:xml|qti|dat)$/i.test(path) && !isLesserCopy(path) : !NO_QUESTIONS.test(path),
  );
  return { paths, isPackage: manifest !== undefined };
}

/** Finds a file that a member names: beside that member, or else wherever in the zip just one path ends that way. */
export function fileFinder(zip: Zip): (member: string, path: string) => Uint8Array | undefined {
  const byName = new Map<string, string[]>();
  for (const path of zip.keys()) {
    const name = posix.basename(path).toLowerCase();
    if (!byName.get(name)?.push(path)) byName.set(name, [path]);
  }
  const unpacked = new Map<string, Uint8Array>();
  return (member, given) => {
    const path = given.replaceAll("\\", "/").normalize();
    if (/^https?:/i.test(path)) return undefined;
    const named = byName.get(posix.basename(path).toLowerCase()) ?? [];
    const ending = named.filter((candidate) =>
      `/${candidate}`.toLowerCase().endsWith(posix.join("/", path).toLowerCase()),
    );
    const found =
      [posix.join(posix.dirname(member), path), path].find((exact) => zip.has(exact)) ??
      [ending, named.filter((candidate) => `/${path}`.toLowerCase().endsWith(`/${candidate}`.toLowerCase()))].find(
        ({ length }) => length === 1,
      )?.[0];
    if (found !== undefined && !unpacked.has(found)) unpacked.set(found, zip.get(found)!());
    return unpacked.get(found ?? "");
  };
}

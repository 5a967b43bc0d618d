import { buffer } from "node:stream/consumers";
import { BANK_FORMATS, writeBank } from "../../src/formats/write-bank.js";
import { openZip } from "../../src/formats/zip/read.js";
import { anyBank, IMAGES } from "../support/any-question.js";
import { fc } from "../support/random.js";
import { lines, problemOf, read, zipOf } from "../support/reading.js";

const SPLICES = [
  "",
  "{",
  "}",
  "=",
  "~",
  "#",
  "::",
  "\n\n",
  '"',
  ",",
  "<",
  "</",
  "&",
  "[[9]]",
  "%",
  "-1",
  "1e999",
  "null",
  "[]",
  "{}",
  "\\",
  "\0",
  "__proto__",
];

/** Cuts, repeats, replaces and empties stretches of a text. Emptying a value or an element leaves its syntax whole. */
const damages = fc.array(fc.tuple(fc.nat(), fc.nat(40), fc.nat(5), fc.constantFrom(...SPLICES)), {
  minLength: 1,
  maxLength: 5,
});
function damaged(text, edits) {
  return edits.reduce((now, [seed, length, kind, splice]) => {
    const pattern = [
      null,
      null,
      null,
      /(?<=[=:]")[^"]*(?=")|(?<=":)(?:[\w.]+|\[[^[\]]*\])/g,
      /(?<=>)[^<]+(?=<)/g,
      /<(\w+)\b[^<>]*(?:\/>|>[^<]*<\/\1>)/g,
    ][kind];
    const matches = pattern ? [...now.matchAll(pattern)] : [];
    const match = matches[seed % matches.length];
    const [at, end] = match
      ? [match.index, match.index + match[0].length]
      : [seed % now.length, (seed % now.length) + length];
    return now.slice(0, at) + (kind === 0 ? now.slice(at, end).repeat(2) : kind === 5 ? "" : splice) + now.slice(end);
  }, text);
}

async function expectAnswer(file) {
  const outcome = await read(file).catch((error) => {
    if (error.name !== "QuizmintError") throw error;
    return error.details;
  });
  for (const { message } of outcome.problems) expect(message).toMatch(/^bank.*: \S/s);
  if (outcome.questions)
    expect(outcome.questions.length + outcome.problems.length + outcome.warnings.length).toBeGreaterThanOrEqual(
      outcome.found,
    );
}

test.each(BANK_FORMATS)("damaged %s gives problems, never a crash", async (format) => {
  await fc.assert(
    fc.asyncProperty(anyBank, damages, fc.nat(), async (questions, edits, seed) => {
      const file = await buffer(writeBank("b", { title: "T", questions, images: IMAGES }, format).content);
      if (!file.toString("latin1").startsWith("PK")) return expectAnswer(damaged(String(file), edits));
      await expectAnswer(Buffer.from(damaged(file.toString("latin1"), edits), "latin1"));
      const members = Object.fromEntries(
        Array.from(await openZip("b", file, { bytes: Infinity }), ([path, unpack]) => [path, unpack()]),
      );
      const paths = Object.keys(members).filter((path) => /item|assess|xl\//.test(path));
      const path = paths[seed % paths.length] ?? "test1.xml";
      await expectAnswer(await zipOf({ ...members, [path]: damaged(String(members[path]), edits) }));
    }),
    { numRuns: 150, endOnFailure: true },
  );
});

test("damaged Aiken gives problems, never a crash", async () => {
  const file = lines("One?", "A) x", "B) y", "ANSWER: B", "", "Two?", "A. p", "B. q", "C. r", "ANSWER: A, C");
  await fc.assert(
    fc.asyncProperty(damages, (edits) => expectAnswer(damaged(file, edits))),
    { numRuns: 300 },
  );
});

/** A zip whose directory has been changed after it was written. */
async function forged(files, change) {
  const zip = await zipOf(files);
  change(zip, zip.indexOf("PK\x01\x02", 0, "latin1"));
  return zip;
}

test.each([
  ["XML entities", () => '<!DOCTYPE quiz [<!ENTITY a SYSTEM "other.txt">]><quiz>&a;</quiz>', "declares XML entities"],
  ["deep XML", () => `<quiz>${"<a>".repeat(100_000)}`, "nested more than 200 deep"],
  ["deep JSON", () => "[".repeat(100_000), "nested more than 200 deep"],
  [
    "a zip that unpacks too large",
    () => forged({ "a.csv": "x" }, (zip, entry) => zip.writeUInt32LE(251 * 2 ** 20, entry + 24)),
    "limit of 250 MB",
  ],
  [
    "a zip that hides its size",
    () => forged({ "a.csv": "x".repeat(1e6) }, (zip, entry) => zip.writeUInt32LE(10, entry + 24)),
    "larger than it claims",
  ],
  [
    "a path outside the zip",
    () => forged({ "xx/a.csv": "x" }, (zip, entry) => zip.write("..", entry + 46)),
    "leads outside it",
  ],
  [
    "zips within zips",
    async () => zipOf({ a: await zipOf({ b: await zipOf({ c: await zipOf({ d: "x" }) }) }) }),
    "nested more than 3 deep",
  ],
  ["a Word document", () => zipOf({ "word/document.xml": "<document/>" }), "the Word file is damaged"],
  ["a PDF", () => "%PDF-1.7", "this is a PDF"],
])("%s: refused with the cause", async (_, make, message) => {
  expect((await problemOf(await make())).message).toContain(message);
});

// Importing 100,000 questions over HTTP, beside 10,000 of the same kind. Each run has a server of its own,
// with a heap of 512 MB. Meanwhile one client issues from the same bank, and one from another.
import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { writeBank } from "../dist/formats/write-bank.js";
import { checkQuestion } from "../dist/questions/check.js";
import { withScratchDatabase } from "./database.js";
import { measureResponses } from "./import-responses.js";
import { duration, report, times } from "./measure.js";
import { issueFrom, withServer } from "./server.js";

/** Made-up words, a few of them common and most rare, as in real text. */
function words(count) {
  const word = () =>
    Math.floor(30_000 ** Math.random() * 7919 + 1000)
      .toString(26)
      .replace(/\d/g, (digit) => "aeiouqrstw"[digit]);
  return Array.from({ length: count }, word).join(" ");
}

export function makeQuestions(count) {
  return Array.from({ length: count }, (_, n) => {
    const choices = [0, 1, 2, 3].map((place) => ({ text: `${words(2)} ${place}`, correct: place === n % 4 }));
    return {
      id: `q${n}`,
      ...checkQuestion({ type: "single", text: `${words(10)}?`, choices, topic: `Unit ${n >> 10}` }).value,
    };
  });
}

/** Moodle's XML with only what it needs: as Moodle or Quizmint write it, 100,000 questions pass the upload limit. */
function leanMoodleXml(questions) {
  const answer = ({ text, correct }) => `<answer fraction="${correct ? 100 : 0}"><text>${text}</text></answer>`;
  const question = ({ text, choices }) =>
    `<question type="multichoice"><questiontext format="html"><text><![CDATA[<p>${text}</p>]]></text></questiontext>${choices.map(answer).join("")}</question>`;
  return Buffer.from(`<quiz>${questions.map(question).join("\n")}</quiz>`);
}

/** The bank has these before the import, so that papers can be issued from it. */
const FIRST_QUESTIONS = 100;

export async function writeFile(format, questions) {
  if (format === "moodle-xml") return leanMoodleXml(questions);
  return buffer(writeBank("b", { title: "b", questions, images: new Map() }, format).content);
}

async function measure(dataDir, format, questions) {
  const [firstFile, file] = [
    await writeFile(format, questions.slice(0, FIRST_QUESTIONS)),
    await writeFile(format, questions),
  ];
  const work = async ({ call, watch, peakBytes }) => {
    const [slug, other] = [`${format}-${questions.length}`, `other-${format}-${questions.length}`];
    for (const bank of [slug, other]) {
      await call("/banks", { slug: bank });
      await call(`/banks/${bank}/imports`, firstFile);
      await issueFrom(call, bank);
    }
    async function timeImport(query, expectedAdded) {
      const start = performance.now();
      const request = call(`/banks/${slug}/imports${query}`, file);
      const [same, another] = await Promise.all(
        [slug, other].map((bank) => watch(request, () => issueFrom(call, bank))),
      );
      assert.equal(same.result.added, expectedAdded, same.result.detail);
      const waits = { sameWait: same.longestWait, otherWait: another.longestWait };
      return { ms: performance.now() - start, bytes: peakBytes(), ...waits };
    }
    const added = questions.length - FIRST_QUESTIONS;
    return {
      "dry run": await timeImport("?dryRun=true", added),
      import: await timeImport("", added),
      "second import": await timeImport("", 0),
    };
  };
  return withServer(dataDir, work, ["--max-old-space-size=512"]);
}

export const run = ({ format: formats = ["csv", "xlsx", "json", "gift", "moodle-xml"] }) =>
  withScratchDatabase(async (_, dataDir) => {
    await measureResponses(dataDir);
    const questions = makeQuestions(100_000);
    for (const format of formats) {
      const small = await measure(dataDir, format, questions.slice(0, 10_000));
      const large = await measure(dataDir, format, questions);
      for (const [step, { ms, bytes, sameWait, otherWait }] of Object.entries(large)) {
        const ratio = ms / small[step].ms;
        // Only an import that writes may keep its own bank waiting.
        const wait = step === "import" ? otherWait : Math.max(sameWait, otherWait);
        report(
          `100,000 as ${format}, ${step}`,
          `${duration(ms)}, ${times(ratio)} 10,000; ${Math.round(bytes / 1e6)} MB; issuing waited ${duration(sameWait)} in this bank, ${duration(otherWait)} in another`,
          "30 s, 12×, 500 MB, 0.5 s",
          ms < 30_000 && ratio < 12 && bytes < 5e8 && wait < 500,
        );
      }
    }
  });

// Importing 100,000 questions over HTTP, beside 10,000 of the same kind. Each run has a server of its own.
import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { writeBank } from "../dist/formats/write-bank.js";
import { checkQuestion } from "../dist/questions/check.js";
import { withScratchDatabase } from "./database.js";
import { duration, report, times } from "./measure.js";
import { withServer } from "./server.js";

/** Made-up words, a few of them common and most rare, as in real text. */
function words(count) {
  const word = () =>
    Math.floor(30_000 ** Math.random() * 7919 + 1000)
      .toString(26)
      .replace(/\d/g, (digit) => "aeiouqrstw"[digit]);
  return Array.from({ length: count }, word).join(" ");
}

function makeQuestions(count) {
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

async function measure(dataDir, format, questions) {
  const file =
    format === "moodle-xml"
      ? leanMoodleXml(questions)
      : await buffer(writeBank("b", { title: "b", questions, images: new Map() }, format).content);
  return withServer(dataDir, async ({ call, watch, peakBytes }) => {
    const { slug } = await call("/banks", { slug: `${format}-${questions.length}` });
    const start = performance.now();
    const { result, longestWait } = await watch(call(`/banks/${slug}/imports`, file));
    assert.equal(result.added, questions.length, result.detail);
    return { ms: performance.now() - start, longestWait, bytes: peakBytes() };
  });
}

export const run = () =>
  withScratchDatabase(async (_, dataDir) => {
    const questions = makeQuestions(100_000);
    for (const format of ["csv", "xlsx", "json", "gift", "moodle-xml"]) {
      const small = await measure(dataDir, format, questions.slice(0, 10_000));
      const { ms, bytes, longestWait } = await measure(dataDir, format, questions);
      const figures = `${duration(ms)}, ${times(ms / small.ms)} 10,000; ${Math.round(bytes / 1e6)} MB; others waited at most ${duration(longestWait)}`;
      report(`100,000 as ${format}`, figures, "30 s, 12×, 1 GB", ms < 30_000 && ms / small.ms < 12 && bytes < 1e9);
    }
  });

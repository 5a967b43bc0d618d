// Makes up the files that the benchmark uploads.
import { parse } from "csv-parse/sync";
import { csvRows } from "../../dist/formats/csv/write.js";

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";

/** Made-up words, a few of them common and most rare, as in real text. */
export function words(count) {
  const word = () =>
    Math.floor(30_000 ** Math.random() * 7919 + 1000)
      .toString(26)
      .replace(/\d/g, (digit) => "aeiouqrstw"[digit]);
  return Array.from({ length: count }, word).join(" ");
}

/** A PNG of one pixel, with bytes that do not compress after its end. */
export function makeImage(length = 100) {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; at++) bytes[at] = Math.random() * 256;
  Buffer.from(PIXEL, "base64").copy(bytes);
  return bytes;
}

export function makeQuestion(n) {
  const common = { text: `${words(10)}?`, topic: `Unit ${n % 20}`, tags: ["pool"], difficulty: 1 + (n % 3) };
  if (n % 10 === 9) return { ...common, type: "short-answer", answers: [{ text: `word ${words(1)}` }] };
  const choices = [0, 1, 2, 3].map((place) => ({ text: `${words(2)} ${place}`, correct: place === n % 4 }));
  return { ...common, type: "single", choices };
}

/** The main exam has these on every paper, so that a change to one of them touches every response. */
export const SHARED_QUESTIONS = [
  { ...makeQuestion(0), id: "choice", images: [{ name: "figure.png" }] },
  { ...makeQuestion(9), id: "typed" },
  { id: "essay", type: "essay", text: "Explain your answer.", points: 5 },
].map((question) => ({ ...question, tags: [question.id] }));

/** A JSON file of `count` questions. After the shared ones, their ids are q0, q1 and so on. */
export function makeBankFile(count) {
  const pool = Array.from({ length: count - SHARED_QUESTIONS.length }, (_, n) => ({ id: `q${n}`, ...makeQuestion(n) }));
  return Buffer.from(JSON.stringify({ questions: [...SHARED_QUESTIONS, ...pool], images: { "figure.png": PIXEL } }));
}

/** A candidate's answer to a question with this key. About 70% are right. */
export function answerTo(key) {
  if (/^[A-D]$/.test(key)) return Math.random() < 0.6 ? key : "ABCD"[Math.floor(4 * Math.random())];
  return key.startsWith("word ") && Math.random() < 0.7 ? key : words(1);
}

/** Fills in a response sheet for the papers of a key table. */
export function makeResponseSheet(keyTable, paperSize) {
  const toLine = ([code, , ...cells], { records }) => {
    const keys = cells.slice(0, paperSize);
    return csvRows([[code, ...(records === 1 ? keys : keys.map(answerTo))]]);
  };
  return Buffer.from(parse(keyTable, { bom: true, on_record: toLine }).join(""));
}

/** The text of a paper with these questions, as someone would paste it. */
export const toPaperText = (questions) =>
  questions
    .flatMap(({ text, choices = [] }, n) => [
      `${n + 1}. ${text}`,
      ...choices.map((choice, place) => `${"ABCD"[place]}. ${choice.text}`),
      "",
    ])
    .join("\n");

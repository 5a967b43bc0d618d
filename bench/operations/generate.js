// Makes up the files that the benchmark uploads.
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

const isTyped = (n) => n % 10 === 9;

export function makeQuestion(n) {
  const common = { text: `${words(10)}?`, topic: `Unit ${n % 20}`, tags: ["pool"], difficulty: 1 + (n % 3) };
  if (isTyped(n)) return { ...common, type: "short-answer", answers: [{ text: "word 0" }] };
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

/** A guess at the question with this id. A quarter of the guesses are right. */
export function answerTo(id) {
  const guess = Math.floor(4 * Math.random());
  if (id === "essay") return words(30);
  return id === "typed" || isTyped(Number(id.slice(1))) ? `word ${guess}` : "ABCD"[guess];
}

export const toSheetRows = (papers) =>
  csvRows(papers.map(({ code, questionIds }) => [code, ...questionIds.map(answerTo)]));

/** The text of a paper with these questions, as someone would paste it. */
export const toPaperText = (questions) =>
  questions
    .flatMap(({ text, choices = [] }, n) => [
      `${n + 1}. ${text}`,
      ...choices.map((choice, place) => `${"ABCD"[place]}. ${choice.text}`),
      "",
    ])
    .join("\n");

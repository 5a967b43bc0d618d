import { LIMITS } from "../../dist/limits.js";

/**
 * `papers` of `paperSize` questions are issued from a bank of `questions`, and all are answered. An operation on one
 * paper gets a paper of `longPaper` questions. `items` is the number of banks, of exams and of keys.
 */
const SIZES = [
  { name: "usual", questions: 500, papers: 100, paperSize: 30, longPaper: 30, items: 10, imageBytes: 2e5 },
  { name: "tenfold", questions: 5000, papers: 1000, paperSize: 30, longPaper: 300, items: 100, imageBytes: 2e6 },
  {
    name: "limit",
    questions: LIMITS.questionsPerBank,
    papers: LIMITS.questionnairesPerRequest,
    paperSize: LIMITS.questionsPerQuestionnaire,
    longPaper: LIMITS.questionsPerQuestionnaire,
    items: LIMITS.itemsPerPage,
    imageBytes: LIMITS.uploadBytes,
  },
].map((size) => {
  const pdf = { papers: size.papers / 5, size: Math.min(size.paperSize, 100) };
  return { ...size, answers: size.papers * size.paperSize, pdf, pdfQuestions: pdf.papers * pdf.size };
});

export function selectSizes(list, long) {
  const names = list?.split(",") ?? ["usual", "tenfold", ...(long ? ["limit"] : [])];
  const unknown = names.find((name) => !SIZES.some((size) => size.name === name));
  if (unknown) throw new Error(`There is no size "${unknown}". The sizes are usual, tenfold and limit.`);
  return SIZES.filter(({ name }) => names.includes(name));
}

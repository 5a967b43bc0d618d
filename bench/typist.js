// Writes papers as different people would retype them. The same seed gives the same choices.
const LETTERS = "abcdefghijklmnopqrstuvwxyz";

const NUMBERINGS = [(n) => `${n}. `, (n) => `Q${n}) `, (n) => `Question ${n}\n`, (n) => `(${n + 30}) `, () => ""];
const LABELS = [
  (i) => `${LETTERS[i].toUpperCase()}. `,
  (i) => `(${LETTERS[i]}) `,
  (i) => `${LETTERS[i]}) `,
  () => "- ",
];
const CASES = [(text) => text, (text) => text, (text) => text.toUpperCase(), (text) => text.toLowerCase()];
const FOREIGN_QUESTIONS = [
  { text: "Which guild kept the weights of the old harbour?", choices: ["Coopers", "Chandlers", "Salters"] },
  { text: "Describe two causes of the decline of the herring fleet.", choices: [] },
  { text: "The oldest bridge of the town is made of", choices: ["oak", "granite", "iron"] },
  { text: "417 + 286 = ?", choices: ["703", "693", "713"] },
];

export function createTypist(seed) {
  function below(limit) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  }
  const pick = (items) => items[below(items.length)];
  const shuffle = (items) =>
    items
      .map((item) => [below(2 ** 30), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);

  /** Picks a numbering, labels, a case and a line width, and may add a title and a header on each page. */
  function retype(questions) {
    const [numbering, label, changeCase] = [pick(NUMBERINGS), pick(LABELS), pick(CASES)];
    const [width, hasHeaders, isOneLine] = [pick([50, 72, 10_000]), below(2) === 0, below(6) === 0];
    const wrap = (line) => line.replace(new RegExp(`(.{${width - 10},}?) `, "g"), "$1\n");
    const lines = questions
      .flatMap(({ text, prompts = [], choices, blanks = [] }, position) => [
        numbering(position + 1) + text.replace(/\[\[\d+\]\]/g, "_____"),
        ...prompts,
        ...[{ choices }, ...blanks].flatMap((list) => list.choices.map((choice, i) => label(i) + choice.text)),
        "",
      ])
      .flatMap((line) => wrap(line).split("\n"));
    const header = (i) => (hasHeaders && i % 40 === 0 ? [`Northfield College exam - Page ${i / 40 + 1}`] : []);
    return changeCase(lines.flatMap((line, i) => [...header(i), line]).join(isOneLine ? " " : "\n"));
  }

  /** Replaces, drops or doubles up this share of the characters, with random letters. */
  function spoil(text, share) {
    const slips = [() => pick(LETTERS), () => "", (character) => character + pick(LETTERS)];
    return Array.from(text, (character) => (below(10_000) < 10_000 * share ? pick(slips)(character) : character)).join(
      "",
    );
  }

  function foreignQuestion() {
    const { text, choices } = pick(FOREIGN_QUESTIONS);
    return { text, choices: choices.map((choice) => ({ text: choice })) };
  }

  return { below, shuffle, retype, spoil, foreignQuestion };
}

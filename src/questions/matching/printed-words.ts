// What Quizmint itself prints around the questions, in each of its languages.
import { LANGUAGES, readTruthWord } from "../words/languages.js";
import { foldText } from "./fold.js";
import type { Wording } from "./wording.js";

const MAX_SENTENCES = 500;
const NUMBER = /\{\w+\}/;

/** The words of the fields, counts and page numbers, as folded text. */
export const PRINTED_LABELS = LANGUAGES.flatMap(({ labels: { name, date, answer, section, page }, counts }) => [
  ...[name, date, answer, section, page],
  ...[counts.questions, counts.points].flatMap(({ one = "", other }) => [one, other]),
]).flatMap((text) => foldText(text.split(NUMBER).join(" ")).match(/[\p{L}\p{M}]+/gu) ?? []);

const SENTENCES = LANGUAGES.flatMap(({ hints, scoring }) => [...Object.values(hints), ...Object.values(scoring)]).map(
  (sentence) => {
    // A line can break between any two Chinese characters, and a number can be a list or a range of numbers.
    const toPattern = (text: string) =>
      Array.from(foldText(text).replaceAll(" ", ""), (character) =>
        character.replace(/[$()*+.?[\\\]^{|}]/, "\\$&"),
      ).join(" ?");
    return new RegExp(sentence.split(NUMBER).map(toPattern).filter(Boolean).join("[\\d.,\\- ]{1,40}"), "g");
  },
);

/** The hints and scoring notes that stand in a paper's folded text. Those that follow each other are also given as one. */
export function findPrintedSentences(text: string): string[] {
  const matches = SENTENCES.flatMap((pattern) => [...text.matchAll(pattern)]).sort((a, b) => a.index - b.index);
  const runs: [start: number, end: number][] = [];
  for (const { index, 0: sentence } of matches) {
    const last = runs.at(-1);
    if (last && index <= last[1] + 1) last[1] = Math.max(last[1], index + sentence.length);
    else runs.push([index, index + sentence.length]);
  }
  return [...new Set([...matches.map(([sentence]) => sentence), ...runs.map((run) => text.slice(...run))])].slice(
    0,
    MAX_SENTENCES,
  );
}

/** Returns a function that gives a wording, and its translations of "True" and "False" that this paper may have. */
export function createTruthTranslator(text: string): (wording: Wording) => Wording[] {
  const pairs = LANGUAGES.slice(1)
    .map(({ labels }) => ({ true: foldText(labels.true), false: foldText(labels.false) }))
    .filter((pair) => text.includes(pair.true) && text.includes(pair.false));
  return (wording) => {
    const { parts } = wording;
    if (parts.length !== 2 || !parts.every((part) => readTruthWord(part.text))) return [wording];
    const translate = (pair: (typeof pairs)[number]) =>
      parts.map((part) => ({ ...part, text: pair[readTruthWord(part.text)!] }));
    return [wording, ...pairs.map((pair) => ({ ...wording, parts: translate(pair) }))];
  };
}

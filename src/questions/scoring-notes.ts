// The sentences in which a paper states how it is scored. They are made from the candidate's copy, which has no key.
import type { PresentedQuestion } from "./present.js";
import { ENGLISH } from "./words/languages.js";
import { fill, type Words } from "./words/words.js";

type ScoredQuestion = Pick<PresentedQuestion, "type" | "scoring" | "penalty" | "requiresUnit">;

/** The kinds of question that share a rule, each with the words that name it at the top of a paper. */
const KINDS: { types: ScoredQuestion["type"][]; name: keyof Words["scoring"] }[] = [
  { types: ["single", "true-false"], name: "pickOneKind" },
  { types: ["multiple"], name: "markAllKind" },
];

function describeRule({ type, scoring, penalty }: ScoredQuestion, words: Words): string | undefined {
  const { allOrNothing, partial, blankCosts, costs, costsUpTo, noAnswerIsFree } = words.scoring;
  if (type === "multiple" && scoring?.multiple === "all-or-nothing") return allOrNothing;
  if (type === "multiple" && (penalty || scoring?.multiple === "partial")) return partial;
  if (!penalty) return undefined;
  if (penalty.share === undefined) return blankCosts;
  const percent = Number((100 * penalty.share).toPrecision(4));
  return `${fill(words, penalty.varies ? costsUpTo : costs, { n: percent })} ${noAnswerIsFree}`;
}

export function describeScoring(question: ScoredQuestion, words = ENGLISH): string | undefined {
  const unitNote = question.requiresUnit && words.scoring.writeUnit;
  return [unitNote, describeRule(question, words)].filter(Boolean).join(" ") || undefined;
}

/** A rule goes at the top if every question of its kind has it. Otherwise it goes at each question that has it. */
export function placeScoringNotes(questions: readonly ScoredQuestion[], words = ENGLISH) {
  const atTop: string[] = [];
  const atQuestion = questions.map((question) => describeScoring(question, words));
  for (const { types, name } of KINDS) {
    const positions = questions.flatMap(({ type }, position) => (types.includes(type) ? position : []));
    const [note, ...others] = new Set(positions.map((position) => atQuestion[position]));
    if (note === undefined || others.length > 0) continue;
    atTop.push(positions.length === questions.length ? note : `${words.scoring[name]} ${note}`);
    for (const position of positions) atQuestion[position] = undefined;
  }
  return { atTop, atQuestion };
}

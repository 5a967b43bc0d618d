// The sentences in which a paper states how it is scored. They are made from the candidate's copy, which has no key.
import type { PresentedQuestion } from "./present.js";

type ScoredQuestion = Pick<PresentedQuestion, "type" | "scoring" | "penalty" | "requiresUnit">;

/** The kinds of question that share a rule, each with the words that name it at the top of a paper. */
const KINDS: { types: ScoredQuestion["type"][]; name: string }[] = [
  { types: ["single", "true-false"], name: "Questions where you pick one choice" },
  { types: ["multiple"], name: "Questions where you mark all that apply" },
];

function describeRule({ type, scoring, penalty }: ScoredQuestion): string | undefined {
  if (type === "multiple" && scoring?.multiple === "all-or-nothing")
    return "You earn the points only if you mark all the right choices and no wrong one.";
  if (type === "multiple" && (penalty || scoring?.multiple === "partial"))
    return "Each right choice earns a share of the points. A wrong choice can take points away, but the question never scores below 0.";
  if (!penalty) return undefined;
  if (penalty.share === undefined)
    return "A wrong answer in a blank can take points away, but the question never scores below 0.";
  const percent = Number((100 * penalty.share).toPrecision(4));
  return `A wrong answer ${penalty.varies ? "can cost up to" : "costs"} ${percent}% of the question's points. If you give no answer, you lose nothing.`;
}

export function describeScoring(question: ScoredQuestion): string | undefined {
  const unitNote = question.requiresUnit && "Write the unit with your number.";
  return [unitNote, describeRule(question)].filter(Boolean).join(" ") || undefined;
}

/** A rule goes at the top if every question of its kind has it. Otherwise it goes at each question that has it. */
export function placeScoringNotes(questions: readonly ScoredQuestion[]) {
  const atTop: string[] = [];
  const atQuestion = questions.map(describeScoring);
  for (const { types, name } of KINDS) {
    const positions = questions.flatMap(({ type }, position) => (types.includes(type) ? position : []));
    const [note, ...others] = new Set(positions.map((position) => atQuestion[position]));
    if (note === undefined || others.length > 0) continue;
    atTop.push(positions.length === questions.length ? note : `${name}: ${note}`);
    for (const position of positions) atQuestion[position] = undefined;
  }
  return { atTop, atQuestion };
}

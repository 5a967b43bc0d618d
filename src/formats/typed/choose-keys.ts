// Weighs the conventions that a document may use for its keys, and gives each question its key or a reason to ask.
import type { KeyMark } from "../conversion/read-options.js";
import type { TypedChoice } from "./choice-list.js";
import type { Line } from "./lines.js";
import {
  findSignConventions,
  findStyleConventions,
  findVerdictConvention,
  type Convention,
  type Picked,
} from "./marks.js";
import type { TypedQuestion } from "./typed-question.js";
import type { Emphasis } from "./render.js";
import { findWrittenConventions } from "./written-keys.js";

export type Key =
  | { kind: "found"; positions: number[]; by: Convention; removed: Emphasis[]; explanation?: Line }
  | { kind: "invalid"; error: string; by: Convention; alternatives: KeyMark[] }
  | { kind: "conflict"; between: { by: Convention; positions: number[] }[]; alternatives: KeyMark[] }
  | { kind: "missing"; alternatives: KeyMark[] };

const EMPHASES = ["bold", "italic", "underline"] as const;
const isStyle = ({ name }: Convention) => ["highlight", "color", ...EMPHASES].includes(name);
const isFound = (pick: Picked): pick is number[] => Array.isArray(pick);
const countFound = ({ picks }: Convention) => picks.filter(isFound).length;

/** The share of the questions that both conventions answer, in which they give the same key. It is NaN if none. */
function agreement(a: Convention, b: Convention): number {
  const shared = a.picks.flatMap((pick, at) =>
    isFound(pick) && isFound(b.picks[at]) ? pick.join() === b.picks[at].join() : [],
  );
  return shared.filter(Boolean).length / shared.length;
}

/** The conventions that the document can be trusted to use. `found` is sorted, with the commonest first. */
function chooseConventions(found: readonly Convention[], asked: number): Convention[] {
  const used = found.filter(({ isSure }) => isSure);
  for (const convention of found) {
    if (convention.isSure || convention.name === "answer-line") continue;
    const count = countFound(convention);
    const unanswered = convention.picks.filter(
      (pick, at) => isFound(pick) && used.every(({ picks }) => !picks[at]),
    ).length;
    const agrees = used.some((other) => agreement(convention, other) >= 0.8);
    const isWidespread = count >= asked / 2 && (count > 1 || (used.length === 0 && convention.name !== "in-question"));
    if (!isStyle(convention)) {
      if (isWidespread && (agrees || unanswered > count / 2)) used.push(convention);
      continue;
    }
    const isOwnPart =
      unanswered >= 5 && unanswered >= count * 0.8 && count >= asked / 20 && convention.name !== "italic";
    if (isWidespread || isOwnPart || (agrees && count >= 3)) used.push(convention);
  }
  return used;
}

/**
 * Files with "<variant>" put the right choice first. So do others, and it shows: a right choice tends to be the longest.
 * The first must be the longest three standard deviations more often than chance would have it.
 */
function seemsToPutRightFirst(lists: readonly (readonly TypedChoice[])[]): boolean {
  let [excess, variance] = [0, 0];
  for (const choices of lists) {
    if (choices[0]?.sign === "<variant>") return true;
    const lengths = choices.map(({ lines }) => lines[0]!.text.length);
    const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
    if (lengths.filter((length) => length === longest).length !== 1) continue;
    excess += Number(lengths[0] === longest) - 1 / lengths.length;
    variance += (1 - 1 / lengths.length) / lengths.length;
  }
  return excess > 3 * Math.sqrt(variance);
}

export function chooseKeys(
  questions: readonly TypedQuestion[],
  chosen: KeyMark | undefined,
): { keys: Key[]; used: Convention[] } {
  const lists = questions.map(({ list }) => list?.choices ?? []);
  const asked = lists.filter((choices) => choices.length > 0).length;
  const explanations = new Map<TypedQuestion, Line>();
  const marks = [...findSignConventions(lists), findVerdictConvention(lists), ...findStyleConventions(lists)];
  // Signs go first, because an answer line repeats a choice's text without its sign.
  for (const mark of marks) if (mark.isSure) mark.remove?.();
  const found = [...findWrittenConventions(questions, explanations), ...marks]
    .filter(({ picks }) => picks.some(Boolean))
    .sort((a, b) => countFound(b) - countFound(a));
  const trusted = chooseConventions(found, asked);
  const first: Convention = {
    name: "first",
    description: "the order of the choices, of which the first is right",
    isSure: true,
    picks: lists.map(() => [0]),
  };
  const named = found.filter((convention) => convention.name === chosen);
  const namedAndTrusted = named.filter((convention) => trusted.includes(convention));
  const preferred = chosen === "first" ? [first] : namedAndTrusted.length > 0 ? namedAndTrusted : named;
  for (const convention of new Set([...trusted, ...preferred])) if (!convention.isSure) convention.remove?.();
  const mayBeFirst = found.every((convention) => countFound(convention) < asked / 10) && seemsToPutRightFirst(lists);

  const keys = questions.map((question, at): Key => {
    const having = (conventions: readonly Convention[]) => conventions.filter(({ picks }) => picks[at]);
    const deciding = having(preferred).length > 0 ? having(preferred) : having(trusted);
    const alternatives = [
      ...new Set(found.flatMap(({ name, picks }) => (isFound(picks[at]) && name !== chosen ? name : []))),
    ];
    const valid = deciding.flatMap((by) => (isFound(by.picks[at]) ? { by, positions: by.picks[at] } : []));
    const failed = deciding.find(({ picks }) => !isFound(picks[at]));
    if (failed)
      return { kind: "invalid", error: (failed.picks[at] as { error: string }).error, by: failed, alternatives };
    if (!valid[0]) return { kind: "missing", alternatives: mayBeFirst ? ["first"] : alternatives };
    const { by, positions } = valid[0];
    const agrees = (pick: Picked) => isFound(pick) && pick.join() === positions.join();
    // A highlight that stands against the usual bold may be the author's correction.
    const rivals =
      !chosen && valid.every((other) => isStyle(other.by))
        ? found.flatMap((other) =>
            /^(?:highlight|color|bold)$/.test(other.name) && !deciding.includes(other) && isFound(other.picks[at])
              ? { by: other, positions: other.picks[at] }
              : [],
          )
        : [];
    const against = [...valid, ...rivals].find((other) => !agrees(other.positions));
    if (against) return { kind: "conflict", between: [valid[0], against], alternatives };
    const removed = EMPHASES.filter((style) =>
      found.some(
        (other) =>
          other.name === style &&
          (agrees(other.picks[at]) || (other.picks[at] && (trusted.includes(other) || style === chosen))),
      ),
    );
    return { kind: "found", positions, by, removed, explanation: explanations.get(question) };
  });
  return {
    keys,
    used: [...new Set(keys.flatMap((key, at) => (key.kind === "found" && lists[at]!.length > 0 ? key.by : [])))],
  };
}

// Checks of issued papers that share no code with the search.
import { tally, upTo } from "./random.js";

/** A bank of q0, q1, … whose topic, difficulty and points are functions of the number. */
export function bankOf(count, { topic = () => "", difficulty = (n) => 1 + ((n * 7) % 3), points = () => 1 } = {}) {
  const rows = upTo(count).map(
    (n) => `q${n},Question ${n}?,right ${n},wrong ${n},A,${topic(n)},${difficulty(n)},${points(n)}`,
  );
  return ["id,question,a,b,answer,topic,difficulty,points", ...rows].join("\n");
}

export function worstOverlap(sets) {
  let worst = 0;
  sets.forEach((items, place) => {
    const own = new Set(items);
    for (const other of sets.slice(0, place)) worst = Math.max(worst, other.filter((item) => own.has(item)).length);
  });
  return worst;
}

export const idsOf = (papers) => papers.map(({ questionIds }) => questionIds);

/** The most by which the uses of two of these ids differ. */
export function unevenness(papers, ids) {
  const uses = tally(idsOf(papers).flat());
  const counts = ids.map((id) => uses.get(id) ?? 0);
  return Math.max(...counts) - Math.min(...counts);
}

export const allIds = (count) => upTo(count).map((n) => `q${n}`);
export const totalOf = ({ questionIds }, valueOf) =>
  questionIds.reduce((sum, id) => sum + valueOf(Number(id.slice(1))), 0);

// Finds passages in the text of a paper. They are no questions, and they tell equal questions apart.
import type { Span } from "./align.js";
import type { Match } from "./match.js";

/** One wording of a passage, as folded text. */
export interface PassageWording {
  id: string;
  text: string;
}

/** A shorter text, such as the caption of a figure, could stand on a paper by accident. */
const MIN_LENGTH = 20;
const EDGE_LENGTH = 30;
/** The room for the footers and headers of the pages that a passage runs over. */
const slackOf = (length: number) => 80 + length / 20;

/** A passage is found by its two ends, so that it may have typing errors or a page break in between. */
function locate(paper: string, { text }: PassageWording): { span: Span; isExact: boolean } | undefined {
  const exact = paper.indexOf(text);
  if (exact !== -1) return { span: [exact, exact + text.length], isExact: true };
  const start = paper.indexOf(text.slice(0, EDGE_LENGTH));
  if (start === -1 || text.length < 3 * EDGE_LENGTH) return undefined;
  const end = paper.indexOf(text.slice(-EDGE_LENGTH), start + 0.9 * text.length - EDGE_LENGTH) + EDGE_LENGTH;
  const fits = end > start + EDGE_LENGTH && end - start <= text.length + slackOf(text.length);
  return fits ? { span: [start, end], isExact: false } : undefined;
}

/** Returns the passages as the paper has them, and the matches that are left when the passages are considered. */
export function* applyPassages(
  paper: string,
  wordings: readonly PassageWording[],
  matches: readonly Match[],
): Generator<void, { texts: string[]; matches: Match[] }> {
  const findable = wordings.filter(({ text }) => text.length >= MIN_LENGTH);
  const found: { id: string; span: Span; isExact: boolean }[] = [];
  for (const wording of findable) {
    const place = locate(paper, wording);
    if (place) found.push({ id: wording.id, ...place });
    yield;
  }
  found.sort((a, b) => a.span[0] - b.span[0]);
  const findableIds = new Set(findable.map(({ id }) => id));

  /** The passage that stands last before this position, unless several passages fit there equally well. */
  function passageAbove(position: number): string | undefined {
    const last = found.findLast(({ span }) => span[1] <= position);
    const here = found.filter(({ span }) => last && span[1] > last.span[0] && span[1] <= position);
    const best = here.some(({ isExact }) => isExact) ? here.filter(({ isExact }) => isExact) : here;
    return new Set(best.map(({ id }) => id)).size === 1 ? best[0]!.id : undefined;
  }

  const byPlace = new Map<string, Match[]>();
  for (const match of matches) {
    const isInPassage = found.some(
      ({ span: [start, end] }) =>
        start <= match.start && match.end <= end && 2 * (match.end - match.start) < end - start,
    );
    const place = `${match.start} ${match.end} ${match.score}`;
    if (!isInPassage && !byPlace.get(place)?.push(match)) byPlace.set(place, [match]);
    yield;
  }
  const kept: Match[] = [];
  for (const rivals of byPlace.values()) {
    const above = rivals.length > 1 ? passageAbove(rivals[0]!.start) : undefined;
    const isSettled = above !== undefined && rivals.some(({ wording }) => wording.passage === above);
    // A question stays a rival if its passage is one that no text can show, such as a figure.
    kept.push(
      ...rivals.filter(({ wording: { passage = "" } }) => !isSettled || passage === above || !findableIds.has(passage)),
    );
    yield;
  }
  return { texts: found.map(({ span }) => paper.slice(...span)), matches: kept };
}

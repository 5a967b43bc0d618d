// Finds the places in a text that could name choices: "B", "1 and 3", "(i) or (ii)", "the first two".
import { hasRole, isOrdinary, tokenize, type Label, type Role, type Token } from "./tokens.js";

export interface Mention {
  kind: Label["kind"];
  /** The labels, in the order of the text. */
  labels: Token[];
  /** The text calls them choices: "options 1 and 2". */
  isCalledChoice: boolean;
  /** The text says that they are right or wrong: "B is correct". */
  isJudged: boolean;
  /** The label is written as in a list: "(a)", "1.". */
  isMarked: boolean;
}

const MAX_GAP = 5;

/** Labels that are also common words, or units. */
const WORD_LIKE = /^(?:[aAeEiIаАвВсСеЕ가나다]|स)$/;
const LIST_SIGN = /^[,;،、，·・]$/;
const WEAK_SIGN = /^[-–~+&/]$/;
const BRACKET = /^[()[\]"“”«»「」]$/;

const isUpperCase = ({ text }: Token) => text !== text.toLowerCase();

/** Whether the tokens between two labels make them one list. A short unknown word is "and" in some other language. */
function joinsLabels(gap: readonly Token[], isBare: boolean): boolean {
  if (gap.every(({ text }) => text === ".") && gap.length > 0) return false;
  if (
    gap.some(
      ({ text, isWord }) => !isWord && text !== "." && ![LIST_SIGN, WEAK_SIGN, BRACKET].some((sign) => sign.test(text)),
    )
  )
    return false;
  const unknown = gap.filter(isOrdinary);
  if (unknown.length > 1 || unknown.some(({ text }) => text.length > 5 || /\d/.test(text))) return false;
  return isBare || gap.some(({ text, isWord }) => isWord || LIST_SIGN.test(text) || BRACKET.test(text));
}

/** Looks from a token in one direction, past small words and signs, for a word with this role. */
function reaches(tokens: readonly Token[], from: number, step: 1 | -1, role: Role, skipped: Role[]): boolean {
  for (let at = from + step, left = MAX_GAP; tokens[at] && left > 0; at += step, left--) {
    const token = tokens[at]!;
    if (hasRole(token, role)) return true;
    const isSkipped = token.isWord
      ? hasRole(token, ...skipped)
      : BRACKET.test(token.text) || token.text === "#" || (token.text === ":" && skipped.includes("verb"));
    if (!isSkipped) return false;
  }
  return false;
}

function describeMention(tokens: readonly Token[], positions: readonly number[]): Mention | undefined {
  const [first, last] = [positions[0]!, positions.at(-1)!];
  const { kind } = tokens[first]!.label!;
  const next = tokens[last + 1];
  if (hasRole(tokens[first - 1], "subject") && kind !== "ordinal") return undefined;
  const isCalledChoice =
    kind === "ordinal"
      ? reaches(tokens, last, 1, "choice", ["count", "filler", "choiceAfter"]) ||
        reaches(tokens, first, -1, "choice", [])
      : // "The answer is B" names a choice, but "the answer is 3" does not.
        reaches(tokens, first, -1, "choice", kind === "letter" ? ["verb", "truth", "filler"] : []) ||
        reaches(tokens, next?.text === "." ? last + 1 : last, 1, "choiceAfter", []);
  const isJudged =
    reaches(tokens, last, 1, "truth", ["verb", "all", "both", "filler", "join", "count"]) ||
    reaches(tokens, first, -1, "truth", ["verb", "filler", "only"]);
  // "Answer a question" and "a true friend" hold no label.
  if (WORD_LIKE.test(tokens[last]!.text) && next?.isWord && !hasRole(next, "verb", "choiceAfter", "only")) {
    const isCapitalInSentence = isUpperCase(tokens[last]!) && last > 0 && (isCalledChoice || positions.length > 1);
    if (!isCapitalInSentence && tokens.slice(last + 1, last + 3).some(isOrdinary))
      return positions.length > 2 ? describeMention(tokens, positions.slice(0, -1).slice(-MAX_GAP)) : undefined;
  }
  const labels = positions.map((at) => tokens[at]!);
  return { kind, labels, isCalledChoice, isJudged, isMarked: /^[).:\]、]$/.test(next?.text ?? "") };
}

/** In "a e b" and "1 i 2", the middle letter is the word "and". */
function isLabel(tokens: readonly Token[], at: number): boolean {
  const token = tokens[at]!;
  if (!token.label) return false;
  // The letters of "Run-D.M.C." and "500 B.C." are initials.
  const isInitial = (step: number) =>
    tokens[at + step]?.text === "." && /^\p{Lu}$/u.test(tokens[at + 2 * step]?.text ?? "");
  if (token.label.kind === "letter" && (isInitial(-1) || (isInitial(1) && tokens[at + 3]?.text === "."))) return false;
  if (!hasRole(token, "join") || (isUpperCase(token) && token.text !== "E")) return true;
  const follows = tokens[at - 1]?.label ?? (tokens[at - 1]?.text === ")" || undefined);
  return !(follows && tokens.slice(at + 1, at + 3).some(({ label }) => label));
}

/** Writes "AB都对" and "ABC are correct" with separate labels. */
export function splitJoinedLetters(tokens: Token[]): Token[] {
  if (!tokens.some((token) => hasRole(token, "truth", "choice", "all"))) return tokens;
  const isJoined = ({ text }: Token) => text.length > 1 && /^A?B?C?D?E?$/.test(text);
  if (!tokens.every((token) => isJoined(token) || !isOrdinary(token))) return tokens;
  return tokens.flatMap((token) => (isJoined(token) ? tokenize(Array.from(token.text).join(",")) : token));
}

export function findMentions(tokens: readonly Token[]): Mention[] {
  if (!tokens.some(({ label }) => label)) return [];
  const isBare = !tokens.some(isOrdinary);
  const lists: number[][] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (!isLabel(tokens, at)) continue;
    const token = tokens[at]!;
    // An article between two labels, as in "A e a B", starts a list of its own, so the list before that is tried too.
    const list = lists.slice(-2).findLast((positions) => {
      const end = positions.at(-1)!;
      const previous = tokens[end]!;
      return (
        at - end <= MAX_GAP + 1 &&
        previous.label!.kind === token.label!.kind &&
        previous.text !== token.text &&
        (token.label!.kind === "ordinal" ||
          (positions.length === 1 && end === 0) ||
          isUpperCase(previous) === isUpperCase(token)) &&
        joinsLabels(tokens.slice(end + 1, at), isBare)
      );
    });
    if (list) list.push(at);
    else lists.push([at]);
  }
  return lists.flatMap((positions) => describeMention(tokens, positions) ?? []);
}

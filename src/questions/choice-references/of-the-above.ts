// Finds "all of the above" and its kin: choices that speak of the other choices as a group.
import { hasRole, isOrdinary, type Token } from "./tokens.js";

/** How many tokens can separate "none" from "above". */
const REACH = 7;

const isNumber = (token: Token | undefined) => token !== undefined && /^\d/.test(token.text);
const isQuantifier = (token: Token) => hasRole(token, "all", "both", "count");

/** "Above" in "above 1 GHz", and 以上 in "18岁以上", compare amounts. */
function comparesAmounts(tokens: readonly Token[], at: number): boolean {
  if (tokens[at]!.text !== "以上") return isNumber(tokens[at + 1]) && !tokens[at + 1]!.label;
  return tokens.slice(Math.max(0, at - 3), at).some((token) => isNumber(token) || hasRole(token, "count"));
}

function pointsAlongList(tokens: readonly Token[], at: number): boolean {
  if (!hasRole(tokens[at], "above") || comparesAmounts(tokens, at)) return false;
  // In "all waves above the ground", the word is a preposition.
  const endsPhrase = !tokens[at + 1]?.isWord || hasRole(tokens[at + 1], "verb", "truth", "these");
  for (let other = Math.max(0, at - REACH); other <= at + REACH && other < tokens.length; other++) {
    const token = tokens[other]!;
    if (!isQuantifier(token) && !(other < at && token.label?.kind === "number")) continue;
    const between = tokens.slice(Math.min(at, other) + 1, Math.max(at, other));
    const allowed = hasRole(token, "all", "both") && (other < at ? endsPhrase : at <= 1) ? 2 : 0;
    if (between.filter(isOrdinary).length <= allowed) return true;
  }
  return false;
}

/** Whether a choice is "None of the above is a mammal", "All these answers are correct" or "Both". */
export function speaksOfOtherChoices(tokens: readonly Token[]): boolean {
  if (!tokens.some((token) => isQuantifier(token) || hasRole(token, "above"))) return false;
  if (tokens.some((_, at) => pointsAlongList(tokens, at) || isAllAnswers(tokens, at))) return true;
  // Weaker words count only before the first word about the subject: "None of these fish", not "It eats all of them".
  const end = tokens.findIndex(isOrdinary);
  const opening = (end < 0 ? tokens : tokens.slice(0, end)).filter(({ isWord }) => isWord);
  if (!opening.some(isQuantifier)) return false;
  if (opening.some((token) => hasRole(token, "these", "choice"))) return true;
  // The vocabulary cannot hold every verb, so "none … correct" may have one unknown word.
  if (tokens.some((token) => hasRole(token, "truth")) && tokens.filter(isOrdinary).length <= 1) return true;
  if (end >= 0) return false;
  if (opening.some((token) => token.label && token.roles.length === 0)) return false;
  return opening.some((token) => hasRole(token, "both") || (hasRole(token, "verb") && opening.length > 1));
}

/** "All answers" and "none of the other options", anywhere in a sentence, but not "if there is no answer". */
function isAllAnswers(tokens: readonly Token[], at: number): boolean {
  if (!hasRole(tokens[at], "choice") || tokens[at - 1]?.text === "no") return false;
  for (let before = at - 1; before >= Math.max(0, at - REACH) && !isOrdinary(tokens[before]); before--)
    if (hasRole(tokens[before], "all", "both")) return true;
  return false;
}

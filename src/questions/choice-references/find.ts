// Decides which texts of a question depend on the order of its choices. A missed reference makes a key false, and a
// false alarm only leaves one question unshuffled, so a doubtful case counts as a reference.
import type { Choice } from "../question.js";
import { findMentions, splitJoinedLetters, type Mention } from "./mentions.js";
import { speaksOfOtherChoices } from "./of-the-above.js";
import { hasRole, isOrdinary, tokenize, type Token } from "./tokens.js";

export interface Reference {
  /** A "group" is "all of the above", which needs only its own place. The others need every choice in its place. */
  by: "group" | "choice" | "own-label" | "text" | "feedback";
  /** The place of the choice that holds the reference, if a choice does. */
  place?: number;
  labels?: Token[];
}

export interface TextsWithChoices {
  text: string;
  choices: readonly Choice[];
  feedbacks: readonly string[];
}

interface ReadChoice {
  tokens: Token[];
  mentions: Mention[];
  kinds: Mention["kind"][];
}

const placesOf = ({ labels }: Mention) => labels.map(({ label }) => label!.place);
const holdsKind = ({ kinds }: ReadChoice, { kind }: Mention) => kinds.includes(kind);

/** The labels that the stem gives to things of its own: statements I to III, or points A and B. */
function listStemLabels(stem: readonly Mention[]): Set<string> {
  const own = stem.filter(({ kind, isMarked, isCalledChoice }) => !isCalledChoice && (kind !== "number" || isMarked));
  return new Set(own.flatMap(({ labels }) => labels.map(({ text }) => text.toLowerCase())));
}

interface Context {
  choices: readonly ReadChoice[];
  stemLabels: ReadonlySet<string>;
}

function namesChoices(mention: Mention, place: number, { choices, stemLabels }: Context, traits: Traits): boolean {
  const { kind, labels, isCalledChoice, isJudged } = mention;
  const places = placesOf(mention);
  if (places.filter((named) => named < choices.length).length < Math.min(2, places.length)) return false;
  if (isCalledChoice) return true;
  if (traits.isFormula) return false;

  const isInStem = labels.every(({ text }) => stemLabels.has(text.toLowerCase()));
  const namesItself = places.includes(place);
  // In "I only", "II only", "I and II", the choices that the last would name are made of labels themselves.
  const namesLabels = places.some((named) => named !== place && choices[named] && holdsKind(choices[named], mention));
  if (labels.length === 1) {
    if (isInStem || namesItself || namesLabels) return false;
    if (kind === "ordinal") return traits.isBare && (isJudged || traits.hasCount);
    return (
      (isJudged && (traits.isBare || kind === "letter")) ||
      (traits.startsWithOnly && (traits.isBare || kind === "letter"))
    );
  }
  if (kind === "letter") return !namesLabels || !(isInStem || namesItself);
  if (isInStem && kind !== "ordinal") return false;
  if (isJudged || traits.hasBoth) return !(namesItself && namesLabels);
  return !namesItself && !namesLabels && (kind !== "ordinal" || traits.isBare);
}

type Traits = ReturnType<typeof describeChoice>;

function describeChoice(tokens: readonly Token[]) {
  return {
    isBare: !tokens.some(isOrdinary),
    isFormula: tokens.some(({ text }) => /^[=<>^*\\{]$/.test(text)),
    hasBoth: tokens.some((token) => hasRole(token, "both")),
    hasCount: tokens.some((token) => hasRole(token, "count", "both") || /^前/.test(token.text)),
    startsWithOnly: hasRole(tokens[0], "only") || (tokens.length <= 3 && hasRole(tokens[1], "only")),
  };
}

/** "The last answer", "option two" and "same as above" name a choice without a label. */
function namesNeighbour(tokens: readonly Token[], { isBare, hasCount }: Traits, isGroup: boolean): boolean {
  if (isBare && hasCount && tokens.some((token) => hasRole(token, "last"))) return true;
  return tokens.some((token, at) => {
    if (isBare && hasRole(token, "choice") && hasRole(tokens[at + 1], "count") && at === 0) return true;
    if (!hasRole(token, "last") && (isGroup || !hasRole(token, "above"))) return false;
    const nearby = tokens.slice(Math.max(0, at - 2), at + 3);
    return (
      token.text === "同上" || nearby.some((other) => hasRole(other, "choice") || other.text.toLowerCase() === "same")
    );
  });
}

/** After three choices, "both of the above" and "the two previous answers" mean the nearest two. */
function countsChoicesAbove(tokens: readonly Token[]): boolean {
  if (!tokens.some((token) => hasRole(token, "above"))) return false;
  return tokens.some(
    (token, at) =>
      hasRole(token, "both") ||
      (hasRole(token, "count") && (hasRole(tokens[at - 1], "above") || hasRole(tokens[at + 1], "above", "choice"))),
  );
}

/** Choices that start with their own labels, "a) Paris", "b) Rome", would show two labels that disagree. */
function carryOwnLabels(choices: readonly ReadChoice[]): boolean {
  return choices.every(({ tokens }, place) => {
    const [first, next, rest] = tokens[0]?.text === "(" ? tokens.slice(1, 4) : tokens;
    if (first?.label?.place !== place || first.label.kind === "ordinal") return false;
    return /^[).、]$/.test(next?.text ?? "")
      ? rest !== undefined || first.label.kind === "letter"
      : !next && first.label.kind === "letter";
  });
}

function findChoiceReference(place: number, context: Context): Reference | undefined {
  const { tokens, mentions } = context.choices[place]!;
  if (!tokens.some(({ label, roles }) => label ?? roles.length > 0)) return undefined;
  const traits = describeChoice(tokens);
  const mention = mentions.find((candidate) => namesChoices(candidate, place, context, traits));
  if (mention) return { by: "choice", place, labels: mention.labels };
  const isGroup = !(traits.isBare && mentions.some(({ labels }) => labels.length > 1)) && speaksOfOtherChoices(tokens);
  const followsThree = isGroup && place > 2 && !speaksOfOtherChoices(context.choices[place - 1]!.tokens);
  const meansNearest = followsThree && countsChoicesAbove(tokens);
  if (meansNearest || namesNeighbour(tokens, traits, isGroup)) return { by: "choice", place };
  return isGroup ? { by: "group", place } : undefined;
}

function feedbackNamesChoice(feedback: string, { choices, stemLabels }: Context): boolean {
  const tokens = tokenize(feedback);
  const isNamed = (mention: Mention) => {
    if (placesOf(mention)[0]! >= choices.length) return false;
    if (mention.isCalledChoice) return true;
    if (mention.kind !== "letter" || mention.labels.some(({ text }) => stemLabels.has(text.toLowerCase())))
      return false;
    return (mention.isJudged || mention.labels.length > 1) && !choices.some((choice) => holdsKind(choice, mention));
  };
  const isBracketedLetter = ({ text, label }: Token, at: number) =>
    label?.kind === "letter" &&
    label.place < choices.length &&
    tokens[at + 1]?.text === ")" &&
    (at === 0 || !tokens[at - 1]!.isWord) &&
    !stemLabels.has(text.toLowerCase());
  return (
    findMentions(tokens).some(isNamed) ||
    tokens.some((token, at) => hasRole(token, "last") && hasRole(tokens[at + 1], "choice")) ||
    tokens.some(isBracketedLetter)
  );
}

/** Lists what refers to the choices, in plain texts. The time is linear in their length. */
export function findReferences({ text, choices: written, feedbacks }: TextsWithChoices): Reference[] {
  const choices = written.map((choice) => {
    const tokens = splitJoinedLetters(tokenize(choice.text));
    const mentions = findMentions(tokens);
    return { tokens, mentions, kinds: mentions.length > 0 ? [...new Set(mentions.map(({ kind }) => kind))] : [] };
  });
  const stemTokens = tokenize(text);
  // Most stems hold the word "a", but its meaning matters only if something else could be a reference.
  const isRelevant =
    feedbacks.length > 0 ||
    choices.some(({ mentions }) => mentions.length > 0) ||
    stemTokens.some((token) => hasRole(token, "choice", "choiceAfter"));
  const stem = isRelevant ? findMentions(stemTokens) : [];
  const context = { choices, stemLabels: listStemLabels(stem) };
  const references = choices.map((_, place) => findChoiceReference(place, context)).filter((one) => one !== undefined);
  if (carryOwnLabels(choices)) references.push({ by: "own-label" });
  if (stem.some((mention) => mention.isCalledChoice && placesOf(mention)[0]! < choices.length))
    references.push({ by: "text" });
  if (feedbacks.some((feedback) => feedbackNamesChoice(feedback, context))) references.push({ by: "feedback" });
  return references;
}

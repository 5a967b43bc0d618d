// Puts the key of a later version of a question under the words that the candidates saw.
import { toVisibleText } from "../questions/fingerprint.js";
import {
  commonFields,
  isChoicePart,
  isTypedPart,
  matchOptions,
  type Blank,
  type Choice,
  type ChoicePart,
  type Question,
  type QuestionOf,
  type TypedPart,
} from "../questions/question.js";
import { followChoices, type IdentifiedText } from "./choice-identity.js";

type Format = Question["format"];
type Follow = (issued: readonly IdentifiedText[], later: readonly IdentifiedText[]) => (number | undefined)[];

/**
 * Returns the issued question with the later version's key. Its texts, its points and the order of its choices stay as
 * they were issued. Returns undefined if the key does not fit those papers, as when they lack its right choice.
 */
export function applyKey(issued: Question, later: Question): Question | undefined {
  const keyed = applyToPart(issued, later, followBetween(issued.format, later.format));
  // JSON drops the undefined fields, as storing the question does.
  return keyed && (JSON.parse(JSON.stringify(keyed)) as Question);
}

/** Lists the different texts that `applyKey` treats as one choice: the text on the papers, and the later text. */
export function listRewordedChoices(issued: Question, later: Question): [string, string][] {
  const reworded: [string, string][] = [];
  applyToPart(issued, later, (issuedItems, laterItems) => {
    const positions = followBetween(issued.format, later.format)(issuedItems, laterItems);
    issuedItems.forEach(({ text }, from) => {
      const same = laterItems[positions[from] ?? -1];
      if (same && toVisibleText(text, issued.format) !== toVisibleText(same.text, later.format))
        reworded.push([text, same.text]);
    });
    return positions;
  });
  return reworded;
}

function followBetween(issuedFormat: Format, laterFormat: Format): Follow {
  return (issued, later) =>
    followChoices({ items: issued, format: issuedFormat }, { items: later, format: laterFormat });
}

function applyToPart(issued: Question | Blank, later: Question | Blank, follow: Follow): Question | Blank | undefined {
  if (isChoicePart(issued) && isChoicePart(later)) return applyToChoices(issued, later, follow);
  if (isTypedPart(issued) && isTypedPart(later)) return applyToTyped(issued, later);
  if (issued.type === "matching" && later.type === "matching") return applyToMatching(issued, later, follow);
  if (issued.type === "fill-in-blanks" && later.type === "fill-in-blanks") {
    if (issued.blanks.length !== later.blanks.length) return undefined;
    const blanks = issued.blanks.map((blank, position) => applyToPart(blank, later.blanks[position]!, follow));
    return blanks.includes(undefined) ? undefined : { ...issued, blanks: blanks as Blank[] };
  }
  return issued.type === "essay" && later.type === "essay" ? issued : undefined;
}

function applyToChoices(issued: ChoicePart, later: ChoicePart, follow: Follow): ChoicePart | undefined {
  const positions = follow(issued.choices, later.choices);
  if (later.choices.some(({ correct }, position) => correct && !positions.includes(position))) return undefined;
  // A credit means something else when several choices may be picked.
  const takesCredits = (issued.type === "multiple") === (later.type === "multiple");
  const choices = issued.choices.map((choice, position): Choice => {
    const same = later.choices[positions[position] ?? -1];
    if (same) return { ...choice, correct: same.correct, credit: takesCredits ? same.credit : undefined };
    return choice.correct ? { ...choice, correct: false, credit: undefined } : choice;
  });
  return { ...issued, choices, scoring: "scoring" in later ? later.scoring : undefined };
}

function applyToTyped(issued: TypedPart, later: TypedPart): TypedPart | undefined {
  const [issuedUnit, laterUnit] = [issued, later].map((part) => ("unit" in part ? part.unit : undefined));
  // A key of 200 cm is no key for a paper that asked for metres.
  if (issuedUnit !== undefined && laterUnit !== undefined && issuedUnit !== laterUnit) return undefined;
  const staysAsIssued = (field: string) => field in commonFields || field === "weight";
  const fields = [
    ...Object.entries(issued).filter(([field]) => staysAsIssued(field)),
    ...Object.entries(later).filter(([field]) => !staysAsIssued(field)),
  ];
  const unit = later.type === "numerical" ? (issuedUnit ?? laterUnit) : undefined;
  return { ...Object.fromEntries(fields), unit } as TypedPart;
}

type Matching = QuestionOf<"matching">;

function applyToMatching(issued: Matching, later: Matching, follow: Follow): Matching | undefined {
  const listPrompts = ({ pairs }: Matching) => pairs.map(({ prompt, id }) => ({ text: prompt, id }));
  const listMatches = (question: Matching) =>
    matchOptions(question).map((text) => ({
      text,
      id: question.pairs.find(({ match, matchId }) => match === text && matchId !== undefined)?.matchId,
    }));
  const promptPositions = follow(listPrompts(issued), listPrompts(later));
  const matchPositions = follow(listMatches(issued), listMatches(later));
  const [issuedOptions, laterOptions] = [matchOptions(issued), matchOptions(later)];
  const pairs = [];
  for (const [position, { prompt }] of issued.pairs.entries()) {
    const pair = later.pairs[promptPositions[position] ?? -1];
    const match = pair && issuedOptions[matchPositions.indexOf(laterOptions.indexOf(pair.match))];
    if (match === undefined) return undefined;
    pairs.push({ prompt, match });
  }
  // Listing every option as a distractor keeps the options, and so the letters, as they were on the paper.
  return { ...issued, pairs, distractors: issuedOptions };
}

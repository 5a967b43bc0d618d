import { matchOptions, type Choice, type Question } from "./question.js";
import { toPlainTextQuestion } from "./texts.js";

const word = (alternatives: string) => `(?<![\\p{L}\\p{N}])(?:${alternatives})(?![\\p{L}\\p{N}])`;

const ALL_OR_NONE = word(
  "all|none|both|neither|any|either|" +
    "tod[oa]s|ningun[oa]|ningún|ningunha|nenhuma?|amb[oa]s|alle[s]?|keine[rs]?|nichts|beide[s]?|" +
    "toutes|tous|aucune?|tutt[ei]|nessun[oa]|entramb[ei]",
);
const THE_OTHERS = word(
  "above|below|preceding|foregoing|previous|aforementioned|listed|these|those|them|others|" +
    "choices|answers|options|alternatives|statements|(?:in)?correct|true|false|" +
    "anteriore?s?|estas|ellas|acima|respuestas|respostas|opciones|alternativas|(?:in)?corr?ec?t[ao]s?|" +
    "oben|obigen?|genannten?|davon|antworten|richtig|falsch|" +
    "ci-dessus|précédente?s|réponses|propositions|precedenti|sopra|risposte|corrett[ae]",
);
const FILLER = word(
  "of|the|are|is|given|mentioned|three|four|apply|de|las?|los|le|l[ea]s|as|os|d[ao]s|son|são|es|é|está|estão|" +
    "der|die|sind|ist|des|ces|sont|est|delle|dei|queste|i|sono|è",
);

/** A choice made only of such words: "None of the above", but not "All radio waves above 1 GHz". */
const ABOUT_THE_OTHERS = new RegExp(
  `^(?=.*${THE_OTHERS})${ALL_OR_NONE}(?:\\s+(?:${THE_OTHERS}|${FILLER}))+$|^(?:both|neither|ambas|ambos|beide)$`,
  "iu",
);

const LETTER = "\\(?[A-H]\\)?";
const JOIN = word("and|or|nor|y|o|e|ou|und|oder|et|ni");
const LEAD = word("both|either|neither|only|answers?|options?|choices?|statements?|ambas|solo|sólo|nur|la|las|les");
/** "Both A and B", "a, b or c", "Options (a) and (c) are correct": nothing but letters and the words that join them. */
const LIST_OF_LETTERS = new RegExp(
  `^(?:${LEAD}\\s+)*${LETTER}(?:(?:\\s*[,&+]\\s*(?:${JOIN}\\s+)?|\\s+${JOIN}\\s+)(?:la\\s+)?${LETTER})+` +
    `(?:,?\\s+(?:${THE_OTHERS}|${FILLER}|${word("only|both|but|not")}|${LETTER}))*$`,
  "iu",
);
const NAMED_LETTER =
  /\b(?:[Oo]ption|[Cc]hoice|[Aa]nswer|[Ss]ame as|[Bb]oth|[Nn]either|[Ee]ither)s? \(?[A-H](?![\w'’-])/;
const BY_POSITION = /\b(?:first|second|last|previous|next) (?:two |three )?(?:answer|option|choice)s?\b/i;

const bare = (text: string) => text.replace(/[.!]$/, "").trim();

function refersToAnother({ text }: Choice): boolean {
  return (text.length < 120 && LIST_OF_LETTERS.test(bare(text))) || NAMED_LETTER.test(text) || BY_POSITION.test(text);
}

/** Whether a choice is "All of the above" or one of its kin. */
export function refersToOtherChoices({ text }: Choice): boolean {
  return text.length < 120 && ABOUT_THE_OTHERS.test(bare(text));
}

/** One list that a paper labels A, B, C, …, and the places in it whose entries may be exchanged. */
export interface ChoiceList {
  length: number;
  movable: number[];
}

function listOfChoices(choices: readonly Choice[], shuffle: boolean | null): ChoiceList {
  const stays = choices.map((choice) => choice.fixed ?? refersToOtherChoices(choice));
  // "All of the above" in the middle of a list would change its meaning if what stands above it changed.
  const splitsList = choices.some(
    (choice, place) =>
      choice.fixed === undefined && stays[place] && /above/i.test(choice.text) && stays.includes(false, place),
  );
  const shuffles = shuffle ?? !(splitsList || choices.some(refersToAnother));
  return { length: choices.length, movable: shuffles ? [...stays.keys()].filter((place) => !stays[place]) : [] };
}

/** The lists that an arrangement orders for this question. Their number and lengths are part of the stored format. */
export function choiceLists(stored: Question): ChoiceList[] {
  // The rules read words. Two matches that differ only in markup are still two.
  const question = stored.type === "matching" ? stored : toPlainTextQuestion(stored);
  switch (question.type) {
    case "single":
    case "multiple":
      return [listOfChoices(question.choices, question.shuffleChoices)];
    case "true-false":
      return [listOfChoices(question.choices, question.shuffleChoices ?? false)];
    case "matching": {
      const options = matchOptions(question);
      return [{ length: options.length, movable: question.shuffleChoices === false ? [] : [...options.keys()] }];
    }
    case "fill-in-blanks":
      return question.blanks.flatMap((blank) =>
        blank.type === "single" ? [listOfChoices(blank.choices, question.shuffleChoices)] : [],
      );
    default:
      return [];
  }
}

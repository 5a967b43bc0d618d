// An <assessmentItem> of QTI 2.0, 2.1 or 2.2.
import type { QuestionFields } from "../../questions/edit.js";
import { escapeHtml } from "../../questions/html.js";
import { quote } from "../../wording.js";
import { choicesOf, matchingOf, unlessEmpty } from "../conversion/credit.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { InvalidQuestion, titleOf, UnsupportedType, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { Html, joinRich, wordsOf } from "../conversion/rich-text.js";
import { truthOf } from "../table/vocabulary.js";
import {
  childOf,
  elementsOf,
  findAll,
  markupOf,
  parseXml,
  textOf,
  valueAt,
  WHOLE,
  type XmlElement,
} from "../xml/read.js";
import { bestOf, creditsOf, keyOf, readTyped } from "./responses-2.js";

const INTERACTION = /Interaction$/;
const SUPPORTED = /^(?:choice|inlineChoice|textEntry|extendedText|match|gapMatch|slider)Interaction$/;

export function readQti2(text: string, source: SourceFile): ParsedItem[] {
  const entries: ParsedItem[] = [];
  parseXml(source.file, text, (item) => {
    if (item.name !== "assessmentItem" && item.name !== WHOLE) return false;
    const origin = {
      place: { file: source.file, line: item.line },
      id: item.attributes.identifier,
      isWeakId: true,
      extras: item.extras,
    };
    return entries.push(toParsedItem(source, origin, () => readItem(item))) > 0;
  });
  return entries;
}

const isForCandidate = ({ attributes }: XmlElement) => /\bcandidate\b/.test(attributes.view ?? "candidate");

/** What a candidate sees of an element before answering. `replace` stands in for its interactions. */
function shown(element: XmlElement | undefined, replace?: (element: XmlElement) => string | undefined): Html {
  return new Html(
    markupOf(element?.children ?? [], (child) => {
      const { name, attributes } = child;
      if (name.startsWith("feedback") || (name === "rubricBlock" && !isForCandidate(child))) return "";
      if (name === "rubricBlock" || name === "prompt") return `<div>${shown(child, replace).source}</div>`;
      if (name === "object" && attributes.type?.startsWith("image/")) {
        return `<img src="${escapeHtml(attributes.data ?? "")}" alt="${escapeHtml(textOf(child).replace(/\s+/g, " ").slice(0, 2000))}">`;
      }
      return replace?.(child);
    }),
  );
}

function readItem(item: XmlElement): QuestionFields {
  const { title, adaptive } = item.attributes;
  const body = childOf(item, "itemBody");
  const interactions = findAll(body, INTERACTION).filter(({ name }) => name !== "endAttemptInteraction");
  const foreign = interactions.find(({ name }) => !SUPPORTED.test(name));
  if (foreign) throw new UnsupportedType(`a question of the type ${quote(foreign.name)}`, title);
  if (childOf(item, "templateProcessing"))
    throw new UnsupportedType("a question whose values come from a template", title);
  if (adaptive === "true") throw new UnsupportedType("an adaptive question", title);
  if (interactions.length === 0) throw new UnsupportedType("a text with nothing to answer", title);

  const [only] =
    interactions.length === 1 && !/^(?:inlineChoice|gapMatch)/.test(interactions[0]!.name) ? interactions : [];
  const rubrics = findAll(body, "rubricBlock").filter((block) => !isForCandidate(block));
  const fields = only && only.attributes.class !== "blank" ? readWhole(item, body!, only) : readBlanks(item, body!);
  const feedback = (pattern: RegExp) =>
    unlessEmpty(
      joinRich(
        elementsOf(item, "modalFeedback")
          .filter(({ attributes }) => pattern.test(attributes.identifier ?? ""))
          .map((element) => shown(element)),
      ),
    );
  return {
    title: titleOf(title),
    images: [],
    points: pointsOf(item),
    feedback: feedback(/general/i) ?? null,
    feedbackIfCorrect: feedback(/(?<!in|partially_?)correct/i),
    feedbackIfWrong: feedback(/incorrect|wrong/i),
    shuffleChoices:
      only?.name === "choiceInteraction" && only.attributes.shuffle === "false" && fields.type !== "true-false"
        ? false
        : undefined,
    rubric: fields.type === "essay" ? unlessEmpty(joinRich(rubrics.map((block) => shown(block)))) : undefined,
    ...fields,
  };
}

function pointsOf(item: XmlElement): number {
  const outcome = (name: string) =>
    elementsOf(item, "outcomeDeclaration").find(({ attributes }) => attributes.identifier === name);
  const points = Number(valueAt(outcome("MAXSCORE"), "defaultValue") ?? outcome("SCORE")?.attributes.normalMaximum);
  return points >= 0 ? points : 1;
}

const promptOf = (interaction: XmlElement) =>
  shown({ ...interaction, children: elementsOf(interaction, "prompt") }).source;

function readWhole(item: XmlElement, body: XmlElement, interaction: XmlElement): QuestionFields {
  const stemWith = (gap: string) =>
    shown(body, (child) => (INTERACTION.test(child.name) ? promptOf(child) + gap : undefined));
  // A box within a sentence leaves a gap there; one in a paragraph of its own leaves nothing.
  const isInSentence =
    interaction.name === "textEntryInteraction" && !stemWith("\0").source.match(/<(?:p|div)>\s*\0\s*<\/(?:p|div)>/);
  const text = stemWith(isInSentence ? "_____" : "");
  if (interaction.name === "extendedTextInteraction") return { type: "essay", text };
  if (interaction.name === "matchInteraction") return { text, ...readMatching(item, interaction) };
  const part = readPart(item, interaction);
  const truths = ((part.choices ?? []) as { text: Html }[]).map((choice) => truthOf(wordsOf(choice.text)));
  const isTrueFalse = part.type === "single" && truths.length === 2 && truths.includes(true) && truths.includes(false);
  return { text, ...part, ...(isTrueFalse && { type: "true-false" }) };
}

function readPart(item: XmlElement, interaction: XmlElement): QuestionFields {
  const { responseIdentifier } = interaction.attributes;
  if (!/^(?:inlineC|c)hoice/.test(interaction.name)) return readTyped(item, responseIdentifier);
  const key = keyOf(item, responseIdentifier);
  const options = findAll(interaction, /^(?:simple|inline)Choice$/);
  const credits = creditsOf(
    key,
    options.map(({ attributes }) => attributes.identifier ?? ""),
  );
  const feedbacks = [
    ...elementsOf(item, "modalFeedback"),
    ...findAll(childOf(item, "itemBody"), /^feedback(?:Inline|Block)$/),
  ];
  const type = key.isMultiple ? "multiple" : "single";
  const weighted = options.map((option, place) => ({
    text: shown(option),
    credit: credits[place]!,
    fixed: option.attributes.fixed === "true" || undefined,
    feedback: joinRich(
      feedbacks
        .filter(
          ({ attributes }) => attributes.identifier === option.attributes.identifier && attributes.showHide !== "hide",
        )
        .map((element) => shown(element)),
    ),
  }));
  return { type, choices: choicesOf(type, weighted) };
}

/** The pairs that earn points, each as its two identifiers. */
function rightPairs(item: XmlElement, { attributes }: XmlElement) {
  const key = keyOf(item, attributes.responseIdentifier);
  return Array.from(key.scores, ([pair, score]) => ({ ids: pair.split(" "), share: score / bestOf(key) })).filter(
    ({ share }) => share > 0,
  );
}

function readMatching(item: XmlElement, interaction: XmlElement): QuestionFields {
  const [prompts = [], matches = []] = elementsOf(interaction, "simpleMatchSet").map((set) =>
    elementsOf(set, "simpleAssociableChoice"),
  );
  const right = rightPairs(item, interaction);
  const pairs = prompts.map((prompt) => {
    const found = matches.filter((match) =>
      right.some(({ ids }) => ids[0] === prompt.attributes.identifier && ids[1] === match.attributes.identifier),
    );
    if (found.length !== 1)
      throw new UnsupportedType(
        `a matching question in which a prompt has ${found.length} matches`,
        item.attributes.title,
      );
    return { prompt: shown(prompt), match: shown(found[0]) };
  });
  return matchingOf([...pairs, ...matches.map((match) => ({ prompt: "", match: shown(match) }))]);
}

function readBlanks(item: XmlElement, body: XmlElement): QuestionFields {
  const blanks: QuestionFields[] = [];
  const markerOf = (blank: QuestionFields) => `[[${blanks.push(blank)}]]`;

  function readGaps(interaction: XmlElement): string {
    const options = elementsOf(interaction).filter(({ name }) => name === "gapText" || name === "gapImg");
    const right = rightPairs(item, interaction);
    return shown(interaction, (child) => {
      if (child.name !== "gap") return options.includes(child) ? "" : undefined;
      const fits = ({ attributes }: XmlElement) =>
        right.some(({ ids }) => ids.includes(attributes.identifier!) && ids.includes(child.attributes.identifier!));
      return markerOf({
        type: "single",
        choices: choicesOf(
          "single",
          options.map((option) => ({ text: shown(option), credit: Number(fits(option)) })),
        ),
      });
    }).source;
  }

  const text = shown(body, (child) => {
    if (!INTERACTION.test(child.name)) return undefined;
    if (child.name === "endAttemptInteraction") return "";
    if (child.name === "gapMatchInteraction") return readGaps(child);
    const part = /^(?:match|extendedText)/.test(child.name) ? undefined : readPart(item, child);
    if (!part || part.type === "multiple")
      throw new UnsupportedType(`a question of several parts, one of them a ${child.name},`, item.attributes.title);
    return promptOf(child) + markerOf(part);
  });
  if (blanks.length === 0) throw new InvalidQuestion("the item has no gap to fill.");
  return { type: "fill-in-blanks", text, blanks };
}

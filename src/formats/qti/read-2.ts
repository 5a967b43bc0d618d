// Reads the <assessmentItem> elements of QTI 2.0, 2.1, 2.2 or 3.0.
import type { QuestionFields } from "../../questions/edit.js";
import { escapeHtml } from "../../questions/html.js";
import { quote } from "../../wording.js";
import { buildChoices, buildMatchingQuestion, undefinedIfEmpty } from "../conversion/credit.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import {
  Description,
  InvalidQuestion,
  toTitle,
  UnsupportedType,
  type ParsedItem,
  type SourceFile,
  type Warn,
} from "../conversion/reading.js";
import { Html, isEmpty, joinTexts, toPlainText } from "../conversion/rich-text.js";
import { parseTrueFalse } from "../table/vocabulary.js";
import {
  childElements,
  findAll,
  findChild,
  parseXml,
  serializeHtml,
  textAt,
  textContent,
  WHOLE_QUESTION_COMMENT,
  type XmlElement,
} from "../xml/read.js";
import { renameToQti2 } from "./names-3.js";
import { highestScore, readResponseKey, readTypedResponse, toCredits } from "./responses-2.js";
import { applyPartScoring, buildChoiceQuestion } from "./scoring-2.js";
import { addSection, resolveHref } from "./sections.js";
import { findStimuli } from "./stimulus-2.js";

const INTERACTION = /Interaction$/;
const SUPPORTED_INTERACTION = /^(?:choice|inlineChoice|textEntry|extendedText|match|gapMatch|slider)Interaction$/;

export function readQti2(text: string, source: SourceFile): ParsedItem[] {
  const entries: ParsedItem[] = [];
  parseXml(source.file, text, (item) => {
    renameToQti2(item);
    if (item.name === "assessmentSection") {
      const head = childElements(item, "rubricBlock").filter(isForCandidate);
      const files = findAll(item, "assessmentItemRef").map((reference) => resolveHref(source, reference));
      addSection(source, item, renderVisible({ ...item, children: head }), files);
    }
    if (item.name !== "assessmentItem" && item.name !== WHOLE_QUESTION_COMMENT) return false;
    const origin = {
      place: { file: source.file, line: item.line },
      id: item.attributes.identifier,
      isWeakId: true,
      extras: item.extras,
    };
    const read = (warn: Warn) => {
      const stimulus = renderVisible({ ...item, children: findStimuli(item, source, warn) });
      return { ...readItem(item, warn), ...(!isEmpty(stimulus) && { passage: { text: stimulus } }) };
    };
    return entries.push(toParsedItem(source, origin, read)) > 0;
  });
  return entries;
}

const isForCandidate = ({ attributes }: XmlElement) => /\bcandidate\b/.test(attributes.view ?? "candidate");

/** Renders what a candidate sees of an element before answering. `replace` gives the HTML for each interaction. */
function renderVisible(element: XmlElement | undefined, replace?: (element: XmlElement) => string | undefined): Html {
  return new Html(
    serializeHtml(element?.children ?? [], (child) => {
      const { name, attributes } = child;
      if (name.startsWith("feedback") || (name === "rubricBlock" && !isForCandidate(child))) return "";
      if (name === "rubricBlock" || name === "prompt") return `<div>${renderVisible(child, replace).source}</div>`;
      if (name === "object" && attributes.type?.startsWith("image/")) {
        return `<img src="${escapeHtml(attributes.data ?? "")}" alt="${escapeHtml(textContent(child).replace(/\s+/g, " ").slice(0, 2000))}">`;
      }
      return replace?.(child);
    }),
  );
}

function readItem(item: XmlElement, warn: Warn): QuestionFields {
  const { title, adaptive } = item.attributes;
  const body = findChild(item, "itemBody");
  const interactions = findAll(body, INTERACTION).filter(({ name }) => name !== "endAttemptInteraction");
  const unsupported = interactions.find(({ name }) => !SUPPORTED_INTERACTION.test(name));
  if (unsupported) throw new UnsupportedType(`a question of the type ${quote(unsupported.name)}`, title);
  if (findChild(item, "templateProcessing"))
    throw new UnsupportedType("a question whose values come from a template", title);
  if (adaptive === "true") throw new UnsupportedType("an adaptive question", title);
  if (interactions.length === 0) throw new Description(renderVisible(body), title);

  const [onlyInteraction] =
    interactions.length === 1 && !/^(?:inlineChoice|gapMatch)/.test(interactions[0]!.name) ? interactions : [];
  const rubrics = findAll(body, "rubricBlock").filter((block) => !isForCandidate(block));
  const fields =
    onlyInteraction && onlyInteraction.attributes.class !== "blank"
      ? readSingleInteraction(item, body!, onlyInteraction, warn)
      : readBlanks(item, body!);
  const readFeedback = (pattern: RegExp) =>
    undefinedIfEmpty(
      joinTexts(
        childElements(item, "modalFeedback")
          .filter(({ attributes }) => pattern.test(attributes.identifier ?? ""))
          .map((element) => renderVisible(element)),
      ),
    );
  return {
    title: toTitle(title),
    images: [],
    points: readPoints(item),
    feedback: readFeedback(/general/i) ?? null,
    feedbackIfCorrect: readFeedback(/(?<!in|partially_?)correct/i),
    feedbackIfWrong: readFeedback(/incorrect|wrong/i),
    shuffleChoices:
      onlyInteraction?.name === "choiceInteraction" &&
      onlyInteraction.attributes.shuffle === "false" &&
      fields.type !== "true-false"
        ? false
        : undefined,
    rubric:
      fields.type === "essay" ? undefinedIfEmpty(joinTexts(rubrics.map((block) => renderVisible(block)))) : undefined,
    // A Quizmint export has the exact weights of its blanks in its extras.
    ...(item.extras === undefined ? applyPartScoring(item, interactions, fields, warn) : fields),
  };
}

function readPoints(item: XmlElement): number {
  const findOutcome = (name: string) =>
    childElements(item, "outcomeDeclaration").find(({ attributes }) => attributes.identifier === name);
  const points = Number(
    textAt(findOutcome("MAXSCORE"), "defaultValue") ?? findOutcome("SCORE")?.attributes.normalMaximum,
  );
  return points >= 0 ? points : 1;
}

const renderPrompt = (interaction: XmlElement) =>
  renderVisible({ ...interaction, children: childElements(interaction, "prompt") }).source;

function readSingleInteraction(
  item: XmlElement,
  body: XmlElement,
  interaction: XmlElement,
  warn: Warn,
): QuestionFields {
  const renderStem = (gap: string) =>
    renderVisible(body, (child) => (INTERACTION.test(child.name) ? renderPrompt(child) + gap : undefined));
  // An answer box inside a sentence is shown as "_____". A box in its own paragraph is left out of the text.
  const isInSentence =
    interaction.name === "textEntryInteraction" && !renderStem("\0").source.match(/<(?:p|div)>\s*\0\s*<\/(?:p|div)>/);
  const text = renderStem(isInSentence ? "_____" : "");
  if (interaction.name === "extendedTextInteraction") return { type: "essay", text };
  if (interaction.name === "matchInteraction") return { text, ...readMatching(item, interaction) };
  const part = readInteraction(item, interaction, warn);
  const truthValues = ((part.choices ?? []) as { text: Html }[]).map((choice) =>
    parseTrueFalse(toPlainText(choice.text)),
  );
  const isTrueFalse =
    part.type === "single" && truthValues.length === 2 && truthValues.includes(true) && truthValues.includes(false);
  return { text, ...part, ...(isTrueFalse && { type: "true-false" }) };
}

/** `warn` is given for an item's only interaction, whose scoring is then the whole item's. */
function readInteraction(item: XmlElement, interaction: XmlElement, warn?: Warn): QuestionFields {
  const { responseIdentifier } = interaction.attributes;
  if (!/^(?:inlineC|c)hoice/.test(interaction.name)) return readTypedResponse(item, responseIdentifier);
  const key = readResponseKey(item, responseIdentifier);
  const options = findAll(interaction, /^(?:simple|inline)Choice$/);
  const credits = toCredits(
    key,
    options.map(({ attributes }) => attributes.identifier ?? ""),
  );
  const feedbacks = [
    ...childElements(item, "modalFeedback"),
    ...findAll(findChild(item, "itemBody"), /^feedback(?:Inline|Block)$/),
  ];
  const type = key.isMultiple ? "multiple" : "single";
  const weighted = options.map((option, position) => ({
    id: option.attributes.identifier ?? "",
    text: renderVisible(option),
    credit: credits[position]!,
    fixed: option.attributes.fixed === "true" || undefined,
    feedback: joinTexts(
      feedbacks
        .filter(
          ({ attributes }) => attributes.identifier === option.attributes.identifier && attributes.showHide !== "hide",
        )
        .map((element) => renderVisible(element)),
    ),
  }));
  return warn
    ? buildChoiceQuestion(item, responseIdentifier ?? "", weighted, warn)
    : { type, choices: buildChoices(type, weighted) };
}

/** Returns the pairs that earn points, each as the identifiers of its two sides. */
function readCorrectPairs(item: XmlElement, { attributes }: XmlElement) {
  const key = readResponseKey(item, attributes.responseIdentifier);
  return Array.from(key.scores, ([pair, score]) => ({ ids: pair.split(" "), share: score / highestScore(key) })).filter(
    ({ share }) => share > 0,
  );
}

function readMatching(item: XmlElement, interaction: XmlElement): QuestionFields {
  const [prompts = [], matches = []] = childElements(interaction, "simpleMatchSet").map((set) =>
    childElements(set, "simpleAssociableChoice"),
  );
  const correctPairs = readCorrectPairs(item, interaction);
  const pairs = prompts.map((prompt) => {
    const found = matches.filter((match) =>
      correctPairs.some(({ ids }) => ids[0] === prompt.attributes.identifier && ids[1] === match.attributes.identifier),
    );
    if (found.length !== 1)
      throw new UnsupportedType(
        `a matching question in which a prompt has ${found.length} matches`,
        item.attributes.title,
      );
    return { prompt: renderVisible(prompt), match: renderVisible(found[0]) };
  });
  return buildMatchingQuestion([...pairs, ...matches.map((match) => ({ prompt: "", match: renderVisible(match) }))]);
}

function readBlanks(item: XmlElement, body: XmlElement): QuestionFields {
  const blanks: QuestionFields[] = [];
  const addBlank = (blank: QuestionFields) => `[[${blanks.push(blank)}]]`;

  function readGaps(interaction: XmlElement): string {
    const options = childElements(interaction).filter(({ name }) => name === "gapText" || name === "gapImg");
    const correctPairs = readCorrectPairs(item, interaction);
    return renderVisible(interaction, (child) => {
      if (child.name !== "gap") return options.includes(child) ? "" : undefined;
      const fillsGap = ({ attributes }: XmlElement) =>
        correctPairs.some(
          ({ ids }) => ids.includes(attributes.identifier!) && ids.includes(child.attributes.identifier!),
        );
      return addBlank({
        type: "single",
        choices: buildChoices(
          "single",
          options.map((option) => ({ text: renderVisible(option), credit: Number(fillsGap(option)) })),
        ),
      });
    }).source;
  }

  const text = renderVisible(body, (child) => {
    if (!INTERACTION.test(child.name)) return undefined;
    if (child.name === "endAttemptInteraction") return "";
    if (child.name === "gapMatchInteraction") return readGaps(child);
    const part = /^(?:match|extendedText)/.test(child.name) ? undefined : readInteraction(item, child);
    if (!part || part.type === "multiple")
      throw new UnsupportedType(`a question of several parts, one of them a ${child.name},`, item.attributes.title);
    return renderPrompt(child) + addBlank(part);
  });
  if (blanks.length === 0)
    throw new InvalidQuestion("this fill-in-the-blanks question has no blank. Add at least one.");
  return { type: "fill-in-blanks", text, blanks };
}

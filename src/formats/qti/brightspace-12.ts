// Brightspace writes its own dialect of QTI 1.2. An item is rewritten in the standard form, and then read as any other.
import type { QuestionFields } from "../../questions/edit.js";
import { buildMultiSelect, listPatternTexts, warnOfMatchingRule, type Grading } from "../brightspace/scoring.js";
import { undefinedIfEmpty } from "../conversion/credit.js";
import { UnsupportedType, type Warn } from "../conversion/reading.js";
import type { TextOrHtml } from "../conversion/rich-text.js";
import { childElements, findAll, findChild, textAt, textContent, type XmlElement } from "../xml/read.js";
import { readMaterial } from "./material.js";
import { readItem12, readMetadata } from "./read-item-12.js";

/** The meanings of `grading_type`, which depend on the type of the question. */
const MULTI_SELECT_GRADINGS: Grading[] = ["all-or-nothing", "right-minus-wrong", "right-answers", "right-answers"];
const MATCHING_GRADINGS: Grading[] = ["right-answers", "all-or-nothing", "right-minus-wrong"];

export const isBrightspaceItem = (item: XmlElement) =>
  findChild(item, "itemmetadata", "qtimetadata", "qti_metadatafield") !== undefined;

export function readBrightspaceItem(item: XmlElement, warn: Warn): QuestionFields {
  const gradingType = Number(textAt(findAll(item, "grading_type")[0]));
  standardizeNames(item);
  const type = readMetadata(item, "qmd_questiontype");
  if (findAll(item, "render_fib").some(({ attributes }) => Number(attributes["d2l_2p0:input_boxes"]) > 1))
    throw new UnsupportedType(
      "a question with several answer boxes that may be filled in any order",
      item.attributes.title,
    );
  standardizeRules(item, warn);

  const isMultiSelect = type === "Multi-Select" && gradingType in MULTI_SELECT_GRADINGS;
  const fields = readItem12(item, isMultiSelect ? () => undefined : warn);
  if (fields.type === "matching") warnOfMatchingRule(MATCHING_GRADINGS[gradingType], warn);
  if (fields.type === "essay")
    return { ...fields, rubric: undefinedIfEmpty(readMaterial(findChild(item, "answer_key"))) };
  if (!isMultiSelect || fields.type !== "multiple") return fields;
  const choices = fields.choices as { text: TextOrHtml; correct: boolean }[];
  const answers = choices.map((choice) => ({ ...choice, credit: Number(choice.correct) }));
  return { ...fields, scoring: null, ...buildMultiSelect(answers, MULTI_SELECT_GRADINGS[gradingType], warn) };
}

function standardizeNames(item: XmlElement): void {
  for (const field of findAll(item, "qti_metadatafield")) field.name = "qtimetadatafield";
  for (const flow of findAll(findChild(item, "presentation"), "flow"))
    flow.children = childElements(flow).filter(({ name }) => name !== "response_extension");
  for (const { attributes } of findAll(item, "response_grp")) attributes.ident ??= attributes.respident;
  // The rules name the box of a typed response, and not the response itself.
  const testedIds = new Set(findAll(item, "varequal").map(({ attributes }) => attributes.respident));
  for (const response of findAll(item, "response_str")) {
    const boxId = findAll(response, "response_label")[0]?.attributes.ident;
    if (testedIds.has(boxId)) response.attributes.ident = boxId;
  }
  for (const { attributes } of childElements(item, "itemfeedback"))
    if (attributes.ident === item.attributes.label) attributes.ident = "general_fb";
}

/** The rules that only add up Brightspace's counters say nothing about the key. `grading_type` says what they do. */
function standardizeRules(item: XmlElement, warn: Warn): void {
  const readsCounter = (rule: XmlElement) =>
    findAll(rule, /^var(?:equal|[gl]te?)$/).some(({ attributes }) => attributes.respident?.startsWith("D2L_")) ||
    childElements(rule, "setvar").some((setvar) => textAt(setvar)?.startsWith("D2L_"));
  for (const processing of childElements(item, "resprocessing"))
    processing.children = childElements(processing).filter((rule) => !readsCounter(rule));
  for (const condition of findAll(item, "conditionvar")) {
    if (textAt(condition, "var_extension", "answer_is_regexp") === "yes")
      condition.children = childElements(condition, "varequal").flatMap((test) =>
        listPatternTexts(textContent(test).trim(), warn).map((text) => ({ ...test, children: [text] })),
      );
    else condition.children = childElements(condition).filter(({ name }) => name !== "var_extension");
  }
}

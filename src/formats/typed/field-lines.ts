// Decides which lines outside the choices are fields. A name in any language is the name of the key if it comes back
// after question upon question, each time with the label of a choice.
import type { ChoiceList } from "./choice-list.js";
import { parseField, parseLabelList, type FieldLine } from "./fields.js";
import { foldLabel, isNumberLabel, parseLabel, positionInAlphabet } from "./labels.js";
import { countBy, hasBreakBefore, sliceLine, type Line } from "./lines.js";
import { parseStart } from "./question-starts.js";
import { isQuestionWord, isSectionWord, namesVersion } from "./vocabulary.js";

export interface FoundField extends FieldLine {
  /** True for a key whose name is not a known word. */
  isLearned?: boolean;
}

function namesChoice(text: string, { choices }: ChoiceList): boolean {
  const names = parseLabelList(text) ?? [parseLabel(text)?.name ?? ""];
  const isInRange = (position: number) => position >= 0 && position < choices.length;
  const isLabel = (name: string) =>
    choices.some((choice) => name !== "" && foldLabel(choice.name) === foldLabel(name)) ||
    isInRange(isNumberLabel(name) ? Number(name) - 1 : positionInAlphabet(name));
  return names.every(isLabel) || choices.some(({ lines }) => lines[0]!.text === text);
}

/** Returns the fields by the position of their line. */
export function findFields(lines: readonly Line[], lists: readonly ChoiceList[]): Map<number, FoundField> {
  const fields = new Map<number, FoundField>();
  const unknown: { at: number; gap: number; parsed: FieldLine; isKey: boolean }[] = [];
  const keyedGaps = new Set<number>();
  for (let at = 0, gap = 0; at < lines.length; at++) {
    if (at === lists[gap]?.start) {
      at = lists[gap++]!.end - 1;
      continue;
    }
    const [line, list] = [lines[at]!, lists[gap - 1]];
    const isBareKey = at === list?.end && /^[([]?\p{L}(?:[.)\]]|$)|^\d$/u.test(line.text);
    if (lists.length === 0 && /^A ?:/.test(line.text)) {
      fields.set(at, { line, name: "a", field: "key", value: sliceLine(line, line.text.indexOf(":") + 1) });
      continue;
    }
    const parsed = isBareKey ? { line, name: "", field: undefined, value: line } : parseField(line);
    // "Reason: …" in a question of the kind "Assertion and reason" leads to its choices.
    const leadsToChoices = lists[gap]?.start === at + 1 && parsed?.field !== "key";
    if (!parsed || leadsToChoices || isQuestionWord(parsed.name)) continue;
    // "Section B" is not a key in an unknown language.
    if (!parsed.field && (isSectionWord(parsed.name) || namesVersion(line.text))) continue;
    if (parsed.name === "solution" && list && namesChoice(parsed.value.text, list)) parsed.field = "key";
    if (parsed.field === "key") keyedGaps.add(gap);
    if (parsed.field) fields.set(at, parsed);
    else if (list && at < list.end + 8 && (isBareKey || !parseStart(line)))
      unknown.push({ at, gap, parsed, isKey: namesChoice(parsed.value.text, list) });
  }

  const counts = countBy(unknown, ({ parsed }) => parsed.name);
  const keyCounts = countBy(unknown, ({ parsed, isKey, gap }) =>
    isKey && !keyedGaps.has(gap) ? parsed.name : undefined,
  );
  const enough = Math.max(Math.min(2, lists.length), (lists.length - keyedGaps.size) / 4);
  const isKeyName = (name: string) => (keyCounts.get(name) ?? 0) >= Math.max(enough, counts.get(name)! * 0.6);
  const hasLetters = new Set(
    unknown.flatMap(({ parsed, isKey }) =>
      isKey && !/^\d/.test(parsed.value.text) && isKeyName(parsed.name) ? parsed.name : [],
    ),
  );
  for (const { at, parsed } of unknown) {
    const followsField = fields.has(at - 1) && !hasBreakBefore(lines[at]!);
    if (isKeyName(parsed.name) && (hasLetters.size === 0 || hasLetters.has(parsed.name)))
      fields.set(at, { ...parsed, field: "key", isLearned: true });
    else if (
      parsed.name &&
      counts.get(parsed.name)! >= Math.max(2, lists.length / 2) &&
      (followsField || isKeyName(parsed.name))
    )
      fields.set(at, { ...parsed, field: "other" });
  }
  return fields;
}

// Counts the items of Word's automatic lists. The file holds no numbers, only the rules by which Word works them out.
import { childElements, findAll, type XmlElement } from "../xml/read.js";
import { formatListNumber } from "./number-formats.js";
import { readRunProperties, type RunProperties } from "./properties.js";
import type { Styles } from "./styles.js";
import { attribute, child, childInteger, childValue, isOn, valueOf } from "./xml.js";

const LEVEL_COUNT = 9;
const MAX_PATTERN_LENGTH = 100;

interface Level {
  start: number;
  format: string;
  /** Such as "%1.%2)", where %2 stands for the count of the second level. */
  pattern: string;
  /** An item at one of this many top levels makes this level start again. */
  restartsAfter: number;
  isLegal: boolean;
  styleId?: string;
  run: RunProperties;
}

interface List {
  levels: (Level | undefined)[];
  /** Lists that have the same abstract definition share their counts, so that one continues the other. */
  counts: (number | undefined)[];
  /** The levels that start again when this list first uses them. */
  pendingRestarts: Set<number>;
}

export interface ListItem {
  level: number;
  label: string;
  run: RunProperties;
}

/** Counts one more item of a list. The level of a paragraph that names none is the one that is tied to its style. */
export type CountItem = (numId: number, level: number | undefined, styleId?: string) => ListItem | undefined;

export function readNumbering(root: XmlElement | undefined, styles: Styles): CountItem {
  const byId = (name: string, id: string) =>
    new Map(childElements(root, name).map((element) => [Number(attribute(element, id)), element]));
  const [instances, definitions] = [byId("num", "numId"), byId("abstractNum", "abstractNumId")];
  const definitionOf = (numId = NaN) => definitions.get(childInteger(instances.get(numId), "abstractNumId") ?? NaN);
  const shared = new Map<XmlElement | undefined, Pick<List, "levels" | "counts">>();
  const lists = new Map<number, List>();

  function openList(numId: number): List {
    const link = childValue(definitionOf(numId), "numStyleLink");
    const linked = link === undefined ? undefined : definitionOf(styles.find("numbering", link).paragraph.numId);
    const definition = linked ?? definitionOf(numId);
    if (!shared.has(definition)) {
      const levels: List["levels"] = [];
      for (const [level, element] of byLevel(definition, "lvl")) levels[level] = readLevel(element, level, styles);
      shared.set(definition, { levels, counts: [] });
    }
    const { levels, counts } = shared.get(definition)!;
    const list: List = { levels: [...levels], counts, pendingRestarts: new Set() };
    for (const [level, override] of byLevel(instances.get(numId), "lvlOverride")) {
      const [replacement, start] = [child(override, "lvl"), childInteger(override, "startOverride")];
      const rule = replacement ? readLevel(replacement, level, styles) : levels[level];
      list.levels[level] = rule && { ...rule, start: start ?? rule.start };
      if (start !== undefined) list.pendingRestarts.add(level);
    }
    lists.set(numId, list);
    return list;
  }

  return (numId, givenLevel, styleId) => {
    if (numId === 0 || !instances.has(numId)) return undefined;
    const list = lists.get(numId) ?? openList(numId);
    const level = givenLevel ?? Math.max(0, styleId ? list.levels.findIndex((rule) => rule?.styleId === styleId) : 0);
    const rule = list.levels[level];
    if (!rule) return undefined;
    advance(list, level);
    return { level, label: writeLabel(list, rule), run: rule.run };
  };
}

function byLevel(parent: XmlElement | undefined, name: string): (readonly [number, XmlElement])[] {
  return childElements(parent, name)
    .map((element) => [Number(attribute(element, "ilvl") ?? 0), element] as const)
    .filter(([level]) => level >= 0 && level < LEVEL_COUNT);
}

function readLevel(element: XmlElement, level: number, { theme }: Styles): Level {
  // A custom format comes first, inside an alternative, and a plain one for older programs follows it.
  const [format] = findAll(element, "numFmt");
  const isPicture = child(element, "lvlPicBulletId") !== undefined;
  return {
    start: childInteger(element, "start") ?? 0,
    format: attribute(format, "format") ?? valueOf(format) ?? "decimal",
    pattern: isPicture ? "•" : (childValue(element, "lvlText") ?? "").slice(0, MAX_PATTERN_LENGTH),
    restartsAfter: childInteger(element, "lvlRestart") ?? level,
    isLegal: isOn(child(element, "isLgl")),
    styleId: childValue(element, "pStyle"),
    run: readRunProperties(child(element, "rPr"), theme),
  };
}

function advance({ levels, counts, pendingRestarts }: List, level: number): void {
  if (pendingRestarts.delete(level)) counts[level] = undefined;
  // A list that starts with 1.1 goes on with 2, as if it had had an item 1.
  for (let above = 0; above < level; above++) counts[above] ??= levels[above]?.start;
  counts[level] = (counts[level] ?? levels[level]!.start - 1) + 1;
  for (let below = level + 1; below < LEVEL_COUNT; below++)
    if (level < (levels[below]?.restartsAfter ?? below)) counts[below] = undefined;
}

function writeLabel({ levels, counts }: List, { pattern, isLegal }: Level): string {
  return pattern.replace(/%([1-9])/g, (_, digit: string) => {
    const rule = levels[Number(digit) - 1];
    if (!rule || rule.format === "bullet") return "";
    const format = isLegal && rule.format !== "decimalZero" ? "decimal" : rule.format;
    return formatListNumber(counts[Number(digit) - 1] ?? rule.start, format);
  });
}

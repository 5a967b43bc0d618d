import { warningAt, type ParsedItem, type Problem } from "../conversion/reading.js";

const placeOf = (item: ParsedItem) => ("place" in item ? item.place : item);

function findRestartFromOne(items: readonly ParsedItem[]): ParsedItem | undefined {
  const [first, second] = [items[0]?.id, items[1]?.id];
  if (!first || !second || first === second || !/^\D{0,9}0{0,3}[01]$/.test(first)) return undefined;
  return items.find((item, position) => position > 1 && item.id === first && items[position + 1]?.id === second);
}

/** Rows get deleted, so a sheet's numbers need not start from 1. Its first two are then in use on earlier sheets. */
function findSheetWithUsedNumbers(items: readonly ParsedItem[]): ParsedItem | undefined {
  const used = new Set<string>();
  const isUsed = (item: ParsedItem | undefined) => used.has(item?.id ?? "");
  for (const [position, item] of items.entries()) {
    const startsSheet = position > 0 && placeOf(item).sheet !== placeOf(items[position - 1]!).sheet;
    if (startsSheet && isUsed(item) && isUsed(items[position + 1])) return item;
    if (item.id && /^\d{1,9}$/.test(item.id)) used.add(item.id);
  }
  return undefined;
}

/**
 * If the numbers of the questions start again in each group or sheet, they cannot tell the questions apart. They are
 * then left out, with a warning. A number that is repeated only once by mistake stays, and is reported later.
 */
export function withoutRestartedIds(items: ParsedItem[], problems: Problem[]): ParsedItem[] {
  const restart = findRestartFromOne(items) ?? findSheetWithUsedNumbers(items);
  if (!restart) return items;
  const message = "the ids start again here, so they were not used. Quizmint gives each question an id of its own.";
  problems.push(warningAt("place" in restart ? restart.place : { file: restart.file }, "ignored", message));
  return items.map((item) => ({ ...item, id: undefined }));
}

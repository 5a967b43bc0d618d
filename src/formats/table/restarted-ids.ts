import { warningAt, type ParsedItem, type Problem } from "../conversion/reading.js";

/**
 * If the numbers of the questions start again in each group or sheet, they cannot tell the questions apart. They are
 * then left out, with a warning. A number that is repeated only once by mistake stays, and is reported later.
 */
export function withoutRestartedIds(items: ParsedItem[], problems: Problem[]): ParsedItem[] {
  const [first, second] = [items[0]?.id, items[1]?.id];
  if (!first || !second || first === second || !/^\D{0,9}0{0,3}[01]$/.test(first)) return items;
  const restart = items.find(
    (item, position) => position > 1 && item.id === first && items[position + 1]?.id === second,
  );
  if (!restart) return items;
  const message = "the ids start again here, so they were not used. Quizmint gives each question an id of its own.";
  problems.push(warningAt("place" in restart ? restart.place : { file: restart.file }, "ignored", message));
  return items.map((item) => ({ ...item, id: undefined }));
}

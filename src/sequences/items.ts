// Lets a sequence work with the caller's own items: the integer i stands for the item at position i of their list.
import { checkArray, checkInteger, describeItem, repeatedItemError } from "./guards.js";
import type { Labelling } from "./sequence.js";

/** A number n, which stands for the integers from 0 to n − 1, or a list of items. Items are compared like Map keys. */
export type Source = number | readonly unknown[];

export type ItemOf<From> = From extends readonly (infer Item)[] ? Item : number;

/** Copies a list, and returns it with a function that finds an item's position. Throws if an item is repeated. */
export function indexItems(list: readonly unknown[]): { items: unknown[]; positionOf: (item: unknown) => number } {
  const items = Array.from(list);
  const positions = new Map<unknown, number>();
  for (const item of items) {
    if (positions.has(item)) throw repeatedItemError(item);
    positions.set(item, positions.size);
  }
  function positionOf(item: unknown): number {
    const position = positions.get(item);
    if (position !== undefined) return position;
    const examples = items.slice(0, 8).map(describeItem).join(", ") + (items.length > 8 ? ", …" : "");
    throw new RangeError(`Expected one of the items [${examples}], got ${describeItem(item)}.`);
  }
  return { items, positionOf };
}

export function readSource(source: Source): { n: number; labelling?: Labelling } {
  if (!Array.isArray(source)) return { n: checkInteger("n", source, 0) };
  const { items, positionOf } = indexItems(source);
  const labelling: Labelling = {
    toItems: (positions) => positions.map((position) => items[position]),
    toDigits(given) {
      checkArray("items", given);
      // Repeats are checked here, so that the error can name the caller's item instead of its position.
      return indexItems(given).items.map(positionOf);
    },
  };
  return { n: items.length, labelling };
}

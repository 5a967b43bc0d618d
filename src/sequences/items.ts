// Lays a sequence over the caller's own items: the integer i stands for the item at place i.
import { checkArray, checkInteger, nameOf, repeatedItem } from "./guards.js";
import type { Labelling } from "./sequence.js";

/** n, for the integers from 0 to n − 1, or the items themselves. Items are told apart as a Map tells its keys. */
export type Source = number | readonly unknown[];

export type ItemOf<From> = From extends readonly (infer Item)[] ? Item : number;

/** A copy of a list, and the inverse of looking a place up in it. */
export function indexItems(list: readonly unknown[]): { items: unknown[]; placeOf: (item: unknown) => number } {
  const items = Array.from(list);
  const places = new Map<unknown, number>();
  for (const item of items) {
    if (places.has(item)) throw repeatedItem(item);
    places.set(item, places.size);
  }
  function placeOf(item: unknown): number {
    const place = places.get(item);
    if (place !== undefined) return place;
    const known = items.slice(0, 8).map(nameOf).join(", ") + (items.length > 8 ? ", …" : "");
    throw new RangeError(`Expected one of the items [${known}], got ${nameOf(item)}.`);
  }
  return { items, placeOf };
}

export function readSource(source: Source): { n: number; labelling?: Labelling } {
  if (!Array.isArray(source)) return { n: checkInteger("n", source, 0) };
  const { items, placeOf } = indexItems(source);
  const labelling: Labelling = {
    toItems: (places) => places.map((place) => items[place]),
    toDigits(given) {
      checkArray("items", given);
      // Checked here, where the error can still name the caller's item and not its place.
      return indexItems(given).items.map(placeOf);
    },
  };
  return { n: items.length, labelling };
}

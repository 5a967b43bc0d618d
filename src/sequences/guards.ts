/** Describes a value and its type, for the "got …" part of an error message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value)}`;
  if (typeof value === "bigint") return `${abbreviate(value)}n`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Describes one of the caller's own items. The type is left out, because an item may have any type. */
export function describeItem(item: unknown): string {
  return typeof item === "string" ? JSON.stringify(item) : describeValue(item);
}

function abbreviate(value: bigint): string {
  const digits = value.toString();
  return digits.length <= 60 ? digits : `${digits.slice(0, 20)}…${digits.slice(-20)} (${digits.length} digits)`;
}

export function checkInteger(name: string, value: unknown, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value !== "number" || !Number.isInteger(value)) {
    throw new TypeError(`Expected ${name} to be an integer, got ${describeValue(value)}.`);
  }
  if (value < min || value > max) throw new RangeError(`Expected ${name} from ${min} to ${max}, got ${value}.`);
  return value;
}

/** Accepts a bigint, or a number that is a safe integer and so is certain to be exact. */
export function toBigInt(name: string, value: unknown): bigint {
  if (typeof value === "bigint") return value;
  if (typeof value === "number" && Number.isSafeInteger(value)) return BigInt(value);
  throw new TypeError(`Expected ${name} to be a bigint or a safe integer, got ${describeValue(value)}.`);
}

export function checkBelow(name: string, value: unknown, bound: bigint): bigint {
  const exact = toBigInt(name, value);
  if (exact >= 0n && exact < bound) return exact;
  if (bound === 0n) throw new RangeError(`Expected no ${name}, since the sequence is empty, got ${abbreviate(exact)}.`);
  throw new RangeError(`Expected ${name} from 0 to ${abbreviate(bound - 1n)}, got ${abbreviate(exact)}.`);
}

export function checkArray(name: string, value: unknown, length?: number): void {
  if (!Array.isArray(value)) throw new TypeError(`Expected ${name} to be an array, got ${describeValue(value)}.`);
  if (length !== undefined && value.length !== length) {
    throw new RangeError(`Expected ${length} ${name}, got ${value.length}.`);
  }
}

export function repeatedItemError(item: unknown): RangeError {
  return new RangeError(`Expected each item once, got ${describeItem(item)} twice.`);
}

/** Checks that the items are exactly k different integers from 0 to n − 1. */
export function checkDistinct(items: readonly number[], n: number, k: number): void {
  checkArray("items", items, k);
  // When n is much larger than k, the array starts empty and stays sparse, so its memory depends on k and not on n.
  const seen = new Array<true | undefined>(n > 8 * k ? 0 : n);
  for (const item of items) {
    if (seen[checkInteger("an item", item, 0, n - 1)]) throw repeatedItemError(item);
    seen[item] = true;
  }
}

/** Checks that the items contain each integer from 0 to n − 1 exactly once, and returns n. */
export function checkPermutation(items: readonly number[]): number {
  checkArray("the permutation", items);
  checkDistinct(items, items.length, items.length);
  return items.length;
}

/** Returns the order that the options name. The default is the first of `orders`. */
export function readOrder<Order extends string>(options: unknown, orders: readonly Order[]): Order {
  if (options !== undefined && (typeof options !== "object" || options === null)) {
    throw new TypeError(`Expected the options to be an object, got ${describeValue(options)}.`);
  }
  const { order = orders[0]! } = (options ?? {}) as { order?: Order };
  if (orders.includes(order)) return order;
  throw new RangeError(`Expected the order to be one of ${orders.join(", ")}, got ${describeValue(order)}.`);
}

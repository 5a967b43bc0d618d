import type { RemainingCapacity } from "../assembly/rules/remaining-capacity.js";
import type { Space } from "../assembly/space.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { countIssued } from "../ledger/count-issued.js";
import { phrase, type Message } from "../messages.js";
import { formatNumber, plural } from "../wording.js";
import type { Order } from "./order.js";

/** Builds the error for an order that asks for more sets than can possibly remain. */
export function exhaustedError(
  { count, size }: Space,
  order: Pick<Order, "exam">,
  wanted: number,
  { most, isExact, rule }: RemainingCapacity,
  explanation: Message = "",
): QuizmintError {
  const sets = order.exam ? `this exam's ${plural(count, "set")}` : `this bank's ${plural(count, "set")} of ${size}`;
  const [left, asked] = [formatNumber(most), `you asked for ${formatNumber(wanted)}`];
  const fewer = `ask for ${left}${most === 1n ? "" : " or fewer"}`;
  const message = rule
    ? phrase`This exam's rules leave room for ${most === 0n ? "no more papers" : `at most ${plural(most, "more paper")}, and ${asked}`}. Relax ${{ field: rule }}, or add questions.`
    : most === 0n
      ? `Nothing is left of ${sets}. Add questions to make more sets possible.`
      : `Only ${left} of ${sets} ${most === 1n ? "is" : "are"} unused, and ${asked}. Add questions, or ${fewer}.`;
  return new QuizmintError("exhausted", phrase`${message}${explanation}`, {
    remaining: String(most),
    total: String(count),
    rule,
    upperBound: isExact ? undefined : true,
  });
}

/** Throws if the space has too few unused sets. Counting finds this out faster than drawing every set would. */
export async function requireUnusedSets(db: Db, bank: Bank, space: Space, order: Order, wanted: number): Promise<void> {
  if (space.count >= bank.issuedCount + BigInt(wanted)) return;
  const most = space.count - (await countIssued(db, bank, space));
  if (most < wanted) throw exhaustedError(space, order, wanted, { most, isExact: true });
}

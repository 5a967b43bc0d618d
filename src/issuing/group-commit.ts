// Small requests that wait for the same bank are issued in one transaction, and so share its commit.
import { hasRules } from "../assembly/exam-rules.js";
import type { Bank } from "../banks/banks.js";
import { batchCalls } from "../db/batching.js";
import type { Db } from "../db/client.js";
import { claimKeys, storeReplies, type IdempotentRequest } from "../db/idempotency.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { resolveBlueprint } from "../exams/exams.js";
import type { Recipient } from "../ledger/append.js";
import { issueFreely } from "./issue.js";
import { countOf, recipientsOf, type Order } from "./order.js";

const MOST_IN_A_REQUEST = 50;
const MOST_REQUESTS = 200;

export interface SmallRequest {
  bank: Bank;
  order: Order;
  actor: string;
  keyed: IdempotentRequest | undefined;
}

async function issueGroup(tx: Db, requests: SmallRequest[]): Promise<(string | undefined)[]> {
  const { bank, order } = requests.at(-1)!;
  const blueprint = await resolveBlueprint(tx, bank, order);
  if (hasRules(blueprint)) return [];
  const claimed = await claimKeys(
    tx,
    requests.flatMap(({ keyed }) => keyed ?? []),
  );
  const fresh = requests.filter(({ keyed }) => !keyed || claimed.has(keyed));
  if (fresh.length === 0) return [];

  const recipients: Recipient[] = [];
  for (const request of fresh) recipients.push(...recipientsOf(request.order, request.actor, recipients.length));
  const issued = await issueFreely(tx, bank, blueprint, order, recipients, {});
  if (!issued) throw new QuizmintError("unavailable", "The bank was edited meanwhile.");
  const answers = new Map(
    fresh.map((request) => [request, JSON.stringify({ data: issued.splice(0, countOf(request.order)) })]),
  );
  await storeReplies(
    tx,
    fresh.flatMap((request) => (request.keyed ? [[request.keyed, answers.get(request)!] as const] : [])),
  );
  return requests.map((request) => answers.get(request));
}

const gather = batchCalls<SmallRequest, string | undefined>(
  (db, requests) =>
    inTransaction(db, (tx) => issueGroup(tx, requests)).catch((error: unknown) => {
      // A refusal has rolled back. After any other failure the commit may have gone through, so nothing is repeated.
      if (error instanceof QuizmintError) return [];
      throw error;
    }),
  MOST_REQUESTS,
);

/**
 * The answer as JSON, once it is committed. Undefined, with nothing done, if the request must be carried out alone:
 * it is large, under rules or a repeat, or its group was refused.
 */
export async function issueTogether(db: Db, request: SmallRequest): Promise<string | undefined> {
  const { bank, order } = request;
  return countOf(order) > MOST_IN_A_REQUEST
    ? undefined
    : gather(db, JSON.stringify([bank.id, order.size, order.exam]), request);
}

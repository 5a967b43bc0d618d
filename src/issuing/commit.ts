// Runs requests in a transaction, together with their idempotency keys.
import { refuseIfArchived } from "../banks/banks.js";
import { batchCalls } from "../db/batching.js";
import type { Db } from "../db/client.js";
import { claimKeys, readStoredReply, storeReplies } from "../db/idempotency.js";
import { inTransaction, isTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { countOf } from "./order.js";
import { toIssueResult, type IssueReply, type IssueRequest, type IssueResult } from "./request.js";
import { issueWithRules } from "./with-rules.js";
import { issueWithoutRules } from "./without-rules.js";

const MAX_PAPERS_TO_SHARE = 50;
const MAX_REQUESTS_IN_GROUP = 200;

type Issuer = (tx: Db, requests: IssueRequest[]) => Promise<IssueReply[]>;

/** Issues for these requests in one transaction. A request whose key was used before gets the stored reply instead. */
async function commit(db: Db, requests: IssueRequest[], issuer: Issuer): Promise<Promise<IssueResult>[]> {
  const replies = await inTransaction(db, async (tx) => {
    const claimed = await claimKeys(
      tx,
      requests.flatMap(({ idempotency }) => idempotency ?? []),
    );
    const fresh = requests.filter(({ idempotency }) => !idempotency || claimed.has(idempotency));
    for (const { bank } of fresh) refuseIfArchived(bank);
    const made = fresh.length > 0 ? await issuer(tx, fresh) : [];
    await storeReplies(
      tx,
      fresh.flatMap(({ idempotency }, place) =>
        idempotency ? [[idempotency, JSON.stringify(made[place])] as const] : [],
      ),
    );
    return new Map(fresh.map((request, place) => [request, made[place]!]));
  });
  return requests.map(async (request) => {
    const reply = replies.get(request);
    if (reply) return toIssueResult(reply, false);
    return toIssueResult(JSON.parse(await readStoredReply(db, request.idempotency!)) as IssueReply, true);
  });
}

async function commitAlone(db: Db, request: IssueRequest, issuer: Issuer): Promise<IssueResult> {
  return (await commit(db, [request], issuer))[0]!;
}

export function commitWithRules(db: Db, request: IssueRequest): Promise<IssueResult> {
  return commitAlone(db, request, async (tx) => [await issueWithRules(tx, request)]);
}

const joinGroup = batchCalls<IssueRequest, Promise<IssueResult>>(
  (db, requests) =>
    commit(db, requests, issueWithoutRules).catch((error: unknown) => {
      // A refusal has rolled the group back, and may concern only one request, so each is tried alone. After any other
      // failure the commit may have gone through, so nothing is repeated.
      if (!(error instanceof QuizmintError) || requests.length === 1) throw error;
      return requests.map((request) => commitAlone(db, request, issueWithoutRules));
    }),
  MAX_REQUESTS_IN_GROUP,
);

/** Small requests that wait for the same bank and the same size or exam share one transaction, and so one commit. */
export async function groupCommit(db: Db, request: IssueRequest): Promise<IssueResult> {
  const { bank, order, among, random } = request;
  const canShare = countOf(order) <= MAX_PAPERS_TO_SHARE && !among && !random && !isTransaction(db);
  if (!canShare) return commitAlone(db, request, issueWithoutRules);
  return await joinGroup(db, JSON.stringify([bank.id, order.size, order.exam]), request);
}

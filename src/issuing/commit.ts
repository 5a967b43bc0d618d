// Runs issue requests in a transaction, and stores their idempotency keys in the same transaction.
import { refuseIfArchived } from "../banks/banks.js";
import { batchCalls } from "../db/batching.js";
import type { Db } from "../db/client.js";
import { claimKeys, readStoredReply, storeReplies } from "../db/idempotency.js";
import { inTransaction, isTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { countPapers } from "./order.js";
import { toIssueResult, type IssueReply, type IssueRequest, type IssueResult } from "./request.js";
import { issueWithRules } from "./with-rules.js";
import { issueWithoutRules } from "./without-rules.js";

const MAX_PAPERS_FOR_GROUP_COMMIT = 50;
const MAX_REQUESTS_IN_GROUP = 200;

type IssueFunction = (tx: Db, requests: IssueRequest[]) => Promise<IssueReply[]>;

/**
 * Runs these requests in one transaction. A request whose idempotency key was used before gets the stored reply
 * instead. Each request has its own promise, so that one reused key does not fail the other requests.
 */
async function commit(db: Db, requests: IssueRequest[], issuePapers: IssueFunction): Promise<Promise<IssueResult>[]> {
  const replies = await inTransaction(db, async (tx) => {
    const claimed = await claimKeys(
      tx,
      requests.flatMap(({ idempotency }) => idempotency ?? []),
    );
    const newRequests = requests.filter(({ idempotency }) => !idempotency || claimed.has(idempotency));
    for (const { bank } of newRequests) refuseIfArchived(bank);
    const newReplies = newRequests.length > 0 ? await issuePapers(tx, newRequests) : [];
    await storeReplies(
      tx,
      newRequests.flatMap(({ idempotency }, i) =>
        idempotency ? [[idempotency, JSON.stringify(newReplies[i])] as const] : [],
      ),
    );
    return new Map(newRequests.map((request, i) => [request, newReplies[i]!]));
  });
  return requests.map(async (request) => {
    const reply = replies.get(request);
    if (reply) return toIssueResult(reply, false);
    return toIssueResult(JSON.parse(await readStoredReply(db, request.idempotency!)) as IssueReply, true);
  });
}

async function commitAlone(db: Db, request: IssueRequest, issuePapers: IssueFunction): Promise<IssueResult> {
  return (await commit(db, [request], issuePapers))[0]!;
}

export function commitWithRules(db: Db, request: IssueRequest): Promise<IssueResult> {
  return commitAlone(db, request, async (tx) => [await issueWithRules(tx, request)]);
}

const joinGroup = batchCalls<IssueRequest, Promise<IssueResult>>(
  (db, requests) =>
    commit(db, requests, issueWithoutRules).catch((error: unknown) => {
      // A QuizmintError has rolled back the whole group, but may concern only one request, so each request is retried
      // alone. After any other error the commit may have succeeded, so nothing is retried.
      if (!(error instanceof QuizmintError) || requests.length === 1) throw error;
      return requests.map((request) => commitAlone(db, request, issueWithoutRules));
    }),
  MAX_REQUESTS_IN_GROUP,
);

/** Small requests that are waiting for the same bank and the same size or exam share one transaction and one commit. */
export async function groupCommit(db: Db, request: IssueRequest): Promise<IssueResult> {
  const { bank, order, among, random } = request;
  const canJoinGroup = countPapers(order) <= MAX_PAPERS_FOR_GROUP_COMMIT && !among && !random && !isTransaction(db);
  if (!canJoinGroup) return commitAlone(db, request, issueWithoutRules);
  return await joinGroup(db, JSON.stringify([bank.id, order.size, order.exam]), request);
}

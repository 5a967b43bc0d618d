// What goes into issue(), and what comes out of it.
import { z } from "zod";
import type { Blueprint } from "../assembly/blueprint.js";
import type { Bank } from "../banks/banks.js";
import type { IdempotentRequest } from "../db/idempotency.js";
import { questionnaireSchema, type Questionnaire } from "../ledger/entry.js";
import type { Random } from "../sequences/index.js";
import type { Order } from "./order.js";

export interface IssueOptions {
  /** Whom the ledger names as the issuer. */
  actor: string;
  /** Limits an order by size to the questions with these ids. */
  among?: string[];
  /** With this key, a repeat of the request gets the first result and issues nothing. */
  idempotency?: IdempotentRequest;
  random?: Random;
  onProgress?: (done: number, total: number) => void;
}

export interface IssueRequest extends IssueOptions {
  bank: Bank;
  order: Order;
  /** It was read after `bank`, so it is current for as long as the bank has that version. */
  blueprint: Blueprint;
  /** When the request came, by `performance.now()`. Its time limit includes the wait for other requests. */
  receivedAt: number;
}

/** The reply of the API. It is also what an idempotency key stores, so fields may be added but never changed. */
export const issueReplySchema = z.object({
  data: z.array(questionnaireSchema).describe("One questionnaire for each that was asked for, in that order."),
  reused: z
    .array(z.string())
    .optional()
    .describe(
      "The codes of the papers that their candidates already had, because the exam's retakes are the same paper.",
    ),
  notes: z
    .array(z.string())
    .optional()
    .describe("Present if the questions could not be used evenly, or if two candidates of one name share a paper."),
});

export type IssueReply = z.output<typeof issueReplySchema>;

export interface IssueResult {
  reply: IssueReply;
  /** The papers that this request added to the ledger. */
  issued: Questionnaire[];
  /** The earlier papers that candidates got again, each listed once. */
  reused: Questionnaire[];
  notes: string[];
  /** True if an earlier request with the same idempotency key did the work. */
  replayed: boolean;
}

export function toIssueResult(reply: IssueReply, replayed: boolean): IssueResult {
  const reusedCodes = new Set(reply.reused);
  // Candidates of one name can share a paper.
  const papers = [...new Map(reply.data.map((paper) => [paper.code, paper])).values()];
  return {
    reply,
    issued: papers.filter(({ code }) => !reusedCodes.has(code)),
    reused: papers.filter(({ code }) => reusedCodes.has(code)),
    notes: reply.notes ?? [],
    replayed,
  };
}

/** Undoes a request that began without rules, when its exam has been given some since. The request starts again. */
export class RulesAddedError extends Error {}

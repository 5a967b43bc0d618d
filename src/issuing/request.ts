// The input and output types of issue().
import { z } from "zod";
import type { Blueprint } from "../assembly/blueprint.js";
import type { Bank } from "../banks/banks.js";
import type { IdempotentRequest } from "../db/idempotency.js";
import { questionnaireSchema, type Questionnaire } from "../ledger/entry.js";
import type { Random } from "../sequences/index.js";
import type { Order } from "./order.js";

export interface IssueOptions {
  /** The name that the ledger records as the issuer. */
  actor: string;
  /** For an order that gives a size, only the questions with these ids are drawn. */
  among?: string[];
  /** If a request with this key was already served, its result is returned again and nothing is issued. */
  idempotency?: IdempotentRequest;
  random?: Random;
  onProgress?: (done: number, total: number) => void;
}

export interface IssueRequest extends IssueOptions {
  bank: Bank;
  order: Order;
  /** The blueprint was read after `bank`, so it is up to date as long as the bank's version has not changed. */
  blueprint: Blueprint;
  /** The value of `performance.now()` when the request arrived. Time spent in a queue counts towards its time limit. */
  receivedAt: number;
}

/** The API's reply. It is also stored with an idempotency key, so fields may be added but never changed. */
export const issueReplySchema = z.object({
  data: z.array(questionnaireSchema).describe("The questionnaires, in the order in which they were requested."),
  reused: z
    .array(z.string())
    .optional()
    .describe(
      "The codes of the papers that were not issued now, because their candidates already had them. This " +
        "happens only if the exam gives the same paper for a retake.",
    ),
  notes: z
    .array(z.string())
    .optional()
    .describe(
      "Warnings for the user. They are present if the questions could not be used evenly, or if two candidates " +
        "with the same name share a paper.",
    ),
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
  // Two candidates with the same name can share a paper, so the reply may list it twice.
  const papers = [...new Map(reply.data.map((paper) => [paper.code, paper])).values()];
  return {
    reply,
    issued: papers.filter(({ code }) => !reusedCodes.has(code)),
    reused: papers.filter(({ code }) => reusedCodes.has(code)),
    notes: reply.notes ?? [],
    replayed,
  };
}

/** Thrown to roll back a request if rules were added to its exam while it was running. `issue` then starts it again. */
export class RulesAddedError extends Error {}

// LTI deep linking. The exam that an instructor selects is sent back to the LMS, which then includes it in every
// launch, even after the course is copied.
import { z } from "zod";
import { findBank, getBank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { getExam, listExams } from "../exams/exams.js";
import { LIMITS } from "../limits.js";
import { makeToken } from "../tokens.js";
import { slugSchema } from "../validation.js";
import { CLAIM } from "./claims.js";
import { requireBankAccess, type Platform } from "./platforms.js";
import { toolUrls } from "./registration.js";
import { signToken } from "./signing-keys.js";

export const choiceSchema = z.object({
  bank: slugSchema,
  exam: slugSchema,
  attempts: z.coerce.number().int().min(1).max(100).default(1),
});

export interface LinkRequest {
  deployment: string;
  returnUrl: string;
  data?: string;
}

export async function listChoices(
  db: Db,
  platform: Platform,
): Promise<{ bank: string; exam: string; label: string }[]> {
  const options = [];
  for (const slug of platform.banks) {
    const bank = await findBank(db, slug);
    const exams = bank && !bank.archivedAt ? (await listExams(db, bank, { limit: LIMITS.itemsPerPage })).data : [];
    options.push(...exams.map((exam) => ({ bank: slug, exam: exam.slug, label: `${bank!.title}: ${exam.title}` })));
  }
  return options;
}

export async function signDeepLink(
  db: Db,
  origin: string,
  platform: Platform,
  request: LinkRequest,
  { bank, exam, attempts }: z.output<typeof choiceSchema>,
): Promise<string> {
  requireBankAccess(platform, bank);
  const { title } = await getExam(db, await getBank(db, bank), exam);
  // Papers can have different total points, so the gradebook column is out of 100 and the LMS scales each score to it.
  const item = {
    type: "ltiResourceLink",
    title,
    url: toolUrls(origin).launch,
    custom: { bank, exam, attempts: String(attempts) },
    lineItem: { scoreMaximum: 100, label: title },
  };
  return signToken(db, {
    iss: platform.clientId,
    aud: platform.issuer,
    nonce: makeToken(),
    [CLAIM.messageType]: "LtiDeepLinkingResponse",
    [CLAIM.version]: "1.3.0",
    [CLAIM.deployment]: request.deployment,
    [CLAIM.items]: [item],
    [CLAIM.data]: request.data,
  });
}

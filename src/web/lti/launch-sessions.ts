// A launch session stores what a verified LTI launch said about its user. The session's token is part of the URL, so no
// cookie is needed.
import type { Request, Response } from "express";
import type { Db } from "../../db/client.js";
import { expiringStore, MINUTE_MS } from "../../db/expiring-store.js";
import { QuizmintError } from "../../errors.js";
import type { ApiSettings } from "../../http/settings.js";
import type { LinkRequest } from "../../lti/deep-linking.js";
import type { Person } from "../../lti/services.js";
import type { FormFields } from "../form-fields.js";

interface ActivitySession extends Pick<Person, "sub" | "name"> {
  bankId: number;
  activityId: number;
}

function createSessionStore<Session extends object>(kind: string, hours: number) {
  const store = expiringStore<Session>(kind, hours * 60 * MINUTE_MS);
  return {
    route: `/${kind}/:token`,
    /** Starts a session, and returns the path of its page. */
    open: async (db: Db, session: Session) => `/lti/${kind}/${await store.add(db, session)}`,
    async get(db: Db, request: Request): Promise<Session> {
      const session = await store.get(db, String(request.params.token));
      if (!session)
        throw new QuizmintError(
          "unauthenticated",
          "This page has expired. Open the activity again from your course. Everything that was saved is still there.",
        );
      return session;
    },
  };
}

export const studentSessions = createSessionStore<ActivitySession>("student", 12);
export const instructorSessions = createSessionStore<ActivitySession>("instructor", 2);
export const deepLinkingSessions = createSessionStore<LinkRequest & { platformId: number }>("linking", 1);

export interface LtiRequest {
  db: Db;
  settings: ApiSettings;
  origin: string;
  request: Request;
  response: Response;
  query: FormFields;
  /** The posted form. It is undefined for a GET request. */
  form: FormFields | undefined;
}

/** Returns the path of the current page, to redirect to after a post. */
export const getCurrentPath = ({ request }: LtiRequest) => request.baseUrl + request.path;

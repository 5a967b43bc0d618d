// What a launch has shown about its user. The token for it stands in the address, so that no cookie is needed.
import type { Request, Response } from "express";
import type { Db } from "../../db/client.js";
import { expiringStore, MINUTE_MS } from "../../db/expiring-store.js";
import { QuizmintError } from "../../errors.js";
import type { ApiSettings } from "../../http/settings.js";
import type { LinkRequest } from "../../lti/deep-linking.js";
import type { Person } from "../../lti/services.js";
import type { Fields } from "../fields.js";

interface AtActivity extends Person {
  bankId: number;
  activityId: number;
}

function seatsOf<Seat extends object>(kind: string, hours: number) {
  const seats = expiringStore<Seat>(kind, hours * 60 * MINUTE_MS);
  return {
    route: `/${kind}/:seat`,
    /** Gives the path of its page. */
    open: async (db: Db, seat: Seat) => `/lti/${kind}/${await seats.add(db, seat)}`,
    async get(db: Db, request: Request): Promise<Seat> {
      const seat = await seats.get(db, String(request.params.seat));
      if (!seat)
        throw new QuizmintError(
          "unauthenticated",
          "This page has expired. Open the activity again from your course; what was saved is kept.",
        );
      return seat;
    },
  };
}

export const studentSessions = seatsOf<AtActivity>("student", 12);
export const instructorSessions = seatsOf<AtActivity>("instructor", 2);
export const deepLinkingSessions = seatsOf<LinkRequest & { platformId: number }>("linking", 1);

export interface LtiRequest {
  db: Db;
  settings: ApiSettings;
  origin: string;
  request: Request;
  response: Response;
  query: Fields;
  /** Undefined unless one was posted. */
  form: Fields | undefined;
}

/** The page's own path, to return to after a post. */
export const pathOf = ({ request }: LtiRequest) => request.baseUrl + request.path;

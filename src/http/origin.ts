import type { Request } from "express";
import type { ApiSettings } from "./settings.js";

/** The scheme and host by which the outside reaches us. */
export function originOf(request: Request, { publicUrl }: ApiSettings): string {
  return publicUrl ?? `${request.protocol}://${request.host}`;
}

import type { Request } from "express";
import type { ApiSettings } from "./settings.js";

/** Returns the public scheme and host of this service, such as "https://exams.example.edu". */
export function getOrigin(request: Request, { publicUrl }: ApiSettings): string {
  return publicUrl ?? `${request.protocol}://${request.host}`;
}

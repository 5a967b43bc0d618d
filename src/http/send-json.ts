import type { Response } from "express";
import { joinIntoChunks } from "../time-slicing.js";
import { sendDownload } from "./download.js";

const MAX_ITEMS_AT_ONCE = 200;

const isLongList = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > MAX_ITEMS_AT_ONCE;

function* writeMembers(members: [string, unknown][]): Generator<string> {
  for (const [position, [name, value]] of members.entries()) {
    yield `${position === 0 ? "{" : ","}${JSON.stringify(name)}:`;
    if (isLongList(value)) {
      for (const [place, item] of value.entries()) yield `${place === 0 ? "[" : ","}${JSON.stringify(item ?? null)}`;
      yield "]";
    } else yield JSON.stringify(value);
  }
  yield "}";
}

/**
 * Sends the same text as `response.json`. A reply with a long list is written in time slices, because 10,000 long papers
 * make about 100 MB of JSON.
 */
export async function sendJson(response: Response, reply: unknown): Promise<void> {
  const isObject = typeof reply === "object" && reply !== null && !Array.isArray(reply);
  const members = isObject ? Object.entries(reply).filter(([, value]) => value !== undefined) : [];
  if (!members.some(([, value]) => isLongList(value))) return void response.json(reply);
  await sendDownload(response, { mediaType: "json", content: joinIntoChunks(writeMembers(members)) });
}

import type { Settings } from "../settings.js";

/** The settings that are needed to serve a request. */
export type ApiSettings = Pick<
  Settings,
  "adminKey" | "rateLimit" | "publicUrl" | "proxies" | "browser" | "browserSandbox"
>;

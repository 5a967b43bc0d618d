import type { Response } from "express";
import { createContext, createElement, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import type { User } from "../access/users.js";
import type { QuizmintError } from "../errors.js";
import type { Notice } from "./cookies.js";
import type { Fields } from "./fields.js";

/** What every part of a page may need of its request. */
export interface RenderState {
  url: string;
  user?: User;
  csrf?: string;
  notice?: Notice;
  /** The form that was posted, whose fields keep what was typed. */
  posted?: { form: Fields; refusal?: QuizmintError };
}

/** `placed` gathers the errors that a field shows, so that the top of the page need not repeat them. */
export const RenderContext = createContext<RenderState & { placed: Set<string> }>({ url: "", placed: new Set() });

// Sanitised questions and their formulas have style attributes.
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; base-uri 'none'";

/** `reach` says where forms may post and who may frame the page. */
export function sendPage(
  response: Response,
  page: VNode,
  scene: RenderState,
  reach = "form-action 'self'; frame-ancestors 'none'",
): void {
  const value = { ...scene, placed: new Set<string>() };
  const render = () => renderToString(createElement(RenderContext.Provider, { value }, page));
  if (scene.posted?.refusal) render();
  response.set({ "Content-Security-Policy": `${POLICY}; ${reach}`, "Cache-Control": "no-store" });
  response.type("html").send(`<!doctype html>${render()}`);
}

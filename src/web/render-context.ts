import type { Response } from "express";
import { createContext, createElement, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import type { User } from "../access/users.js";
import type { QuizmintError } from "../errors.js";
import type { Notice } from "./cookies.js";
import type { FormFields } from "./form-fields.js";

/** The data about the request that any component of a page can read. */
export interface RenderState {
  url: string;
  user?: User;
  csrf?: string;
  notice?: Notice;
  /** The form that was posted, so that its fields can show the typed values again, and its error if it had one. */
  posted?: { form: FormFields; error?: QuizmintError };
}

/**
 * `fieldsShowingErrors` collects the names of the fields that show their own error, so that the top of the page does
 * not repeat those errors.
 */
export const RenderContext = createContext<RenderState & { fieldsShowingErrors: Set<string> }>({
  url: "",
  fieldsShowingErrors: new Set(),
});

// Inline style attributes are allowed because sanitised questions and their formulas use them.
const CONTENT_SECURITY_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; base-uri 'none'";

/**
 * `formAndFramePolicy` is the part of the Content-Security-Policy that says where forms may post and who may frame the
 * page.
 */
export function sendPage(
  response: Response,
  page: VNode,
  renderState: RenderState,
  formAndFramePolicy = "form-action 'self'; frame-ancestors 'none'",
): void {
  const value = { ...renderState, fieldsShowingErrors: new Set<string>() };
  const render = () => renderToString(createElement(RenderContext.Provider, { value }, page));
  // The top of the page is rendered before the fields, so a first pass is needed to fill `fieldsShowingErrors`.
  if (renderState.posted?.error) render();
  response.set({
    "Content-Security-Policy": `${CONTENT_SECURITY_POLICY}; ${formAndFramePolicy}`,
    "Cache-Control": "no-store",
  });
  response.type("html").send(`<!doctype html>${render()}`);
}

import type { Response } from "express";
import type { ComponentChildren, VNode } from "preact";
import { HtmlDocument, PageMessages } from "../components/layout.js";
import { sendPage, type RenderState } from "../render-context.js";

/** The layout of a page inside an LMS. It has no navigation, because the LMS provides that. */
export function FrameLayout({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <HtmlDocument title={title} script="lti">
      <main class="container framed">
        <h1>
          <bdi>{title}</bdi>
        </h1>
        <PageMessages />
        {children}
      </main>
    </HtmlDocument>
  );
}

export const FrameMessage = ({ title, text }: { title: string; text: string }) => (
  <FrameLayout title={title}>
    <article>
      <p>{text}</p>
    </article>
  </FrameLayout>
);

/** Sends a page that any site may frame. That is safe because its URL is secret and no cookie authorises it. */
export function sendFramedPage(
  response: Response,
  page: VNode,
  renderState: Partial<RenderState> = {},
  formAction = "'self'",
): void {
  sendPage(response, page, { url: "", ...renderState }, `form-action ${formAction}; frame-ancestors *`);
}

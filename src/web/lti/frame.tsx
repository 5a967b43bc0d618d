import type { Response } from "express";
import type { ComponentChildren, VNode } from "preact";
import { Document, Messages } from "../parts/layout.js";
import { sendPage, type RenderState } from "../render-context.js";

/** A page within an LMS, which has the navigation. */
export function Frame({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <Document title={title} script="lti">
      <main class="container framed">
        <h1 dir="auto">{title}</h1>
        <Messages />
        {children}
      </main>
    </Document>
  );
}

export const FrameMessage = ({ title, text }: { title: string; text: string }) => (
  <Frame title={title}>
    <article>
      <p>{text}</p>
    </article>
  </Frame>
);

/** Any site may frame it, since its address is a secret and no cookie stands behind it. */
export function sendFrame(response: Response, page: VNode, scene: Partial<RenderState> = {}, postsTo = "'self'"): void {
  sendPage(response, page, { url: "", ...scene }, `form-action ${postsTo}; frame-ancestors *`);
}

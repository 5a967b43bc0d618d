// The last defence against a formula or a table that sticks out of its page. formats/print/fit.ts goes by estimates, and
// a browser has a smallest font size, so here the browser measures what is still too wide and scales it.
import type { Page } from "playwright-core";

/** The width between the margins of A4, which is the narrower page size. */
export const PAGE_VIEWPORT = { width: 665, height: 990 };

/** Runs in the browser. It measures everything before it changes anything, so that the layout is worked out once. */
const SCALE_TO_FIT = `[...document.querySelectorAll(".fit > math, .fit > table")]
  .map((part) => {
    const room = part.closest("li, dd, blockquote, .text").clientWidth;
    const width = Math.max(part.scrollWidth, part.getBoundingClientRect().width);
    return { part, width, room: Math.min(room, part.closest(".text").clientWidth), side: getComputedStyle(part.parentElement).direction };
  })
  .filter(({ width, room }) => width > room + 1)
  .forEach(({ part, width, room, side }) =>
    Object.assign(part.style, {
      width: width + "px",
      scale: room / width,
      transformOrigin: side === "rtl" ? "right" : "left",
      [side === "rtl" ? "marginLeft" : "marginRight"]: room - width + "px",
    }),
  )`;

export async function scaleWhatSticksOut(page: Page, html: string): Promise<void> {
  if (html.includes('class="fit')) await page.evaluate(SCALE_TO_FIT);
}

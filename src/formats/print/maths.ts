// LaTeX becomes MathML when a page is made, so that a browser needs no script or network to show it.
import { decodeHTML } from "entities";
import temml from "temml";

const FORMULA =
  /<(pre|code|math)\b[^]*?(?:<\/\1>|$)|<[^<>]*>|\$\$((?:<br>|[^$<])+)\$\$|(?<!\\)\\\[((?:<br>|\\[^[\]<]|[^\\<]){1,4000})\\\]|(?<!\\)\\\(((?:<br>|\\[^()<]|[^\\<]){1,4000})\\\)|\$([^$<]{1,400})\$(?!\w)/g;

/** Text between single dollar signs is not always LaTeX. It may be prices, or the variables of a program. */
const looksLikeLatex = (text: string) =>
  /\\[a-z]{2}/i.test(text) || /^[a-z]$/i.test(text) || (text === text.trim() && /[\^_=]/.test(text));

/** Renders the LaTeX formulas in sanitised HTML. A formula that cannot be parsed stays as it was typed. */
export function renderMaths(html: string): string {
  if (!/[$\\]/.test(html)) return html;
  return html.replace(
    FORMULA,
    (match: string, _tag, doubleDollar?: string, display?: string, inline?: string, singleDollar?: string) => {
      const latex =
        doubleDollar ??
        display ??
        inline ??
        (singleDollar !== undefined && looksLikeLatex(singleDollar) ? singleDollar : undefined);
      if (latex === undefined) return match;
      try {
        // Moodle shows $$…$$ inside the sentence, so only \[…\] gets a line of its own.
        const source = decodeHTML(latex.replaceAll("<br>", " ")).replaceAll("\u00a0", " ");
        return temml.renderToString(source, {
          displayMode: display !== undefined,
          throwOnError: true,
          trust: false,
          maxExpand: 200,
          maxSize: [20, 200],
        });
      } catch {
        return match;
      }
    },
  );
}

// LaTeX becomes MathML when a page is made, so that a browser needs no script or network to show it.
import { decodeHTML } from "entities";
import temml from "temml";

const FORMULA =
  /<(pre|code|math)\b[^]*?<\/\1>|<[^>]*>|\$\$((?:<br>|[^$<])+)\$\$|\\\[((?:<br>|[^<]){1,4000}?)\\\]|\\\(((?:<br>|[^<]){1,4000}?)\\\)|\$([^$<]{1,400})\$(?!\w)/g;

/** Between single dollars there are also prices and the variables of programs. */
const isLatex = (text: string) =>
  /\\[a-z]{2}/i.test(text) || /^[a-z]$/i.test(text) || (text === text.trim() && /[\^_=]/.test(text));

/** Clean HTML with its formulas rendered. One that cannot be read stays as it was typed. */
export function withMaths(html: string): string {
  if (!/[$\\]/.test(html)) return html;
  return html.replace(
    FORMULA,
    (match: string, _tag, double?: string, display?: string, inline?: string, single?: string) => {
      const latex = double ?? display ?? inline ?? (single !== undefined && isLatex(single) ? single : undefined);
      if (latex === undefined) return match;
      try {
        // Moodle sets $$…$$ within a sentence, so only \[…\] gets a line of its own.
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

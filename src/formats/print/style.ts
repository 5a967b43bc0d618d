import { PASSAGE_STYLE } from "./passage.js";

/** The CSS of a question, both on web pages and on printed papers. */
export const QUESTION_STYLE = `${PASSAGE_STYLE}
.section-heading { margin: 1.3em 0 .8em; break-inside: avoid; break-after: avoid; overflow-wrap: anywhere; }
.section-heading h2 { margin: 0; padding-bottom: .15em; border-bottom: 1px solid #333; font-size: 1.2em; }
.section-heading p { margin: .35em 0 0; white-space: pre-line; }
.question { display: flex; gap: .5em; margin: 0 0 .95em; break-inside: avoid; }
.question .number { flex: none; min-width: 1.7em; font-weight: 700; text-align: end; }
.question .body { flex: 1; min-width: 0; }
.question .stem { display: flex; gap: 1em; }
.question .stem > .text { flex: 1; }
.question .points { flex: none; font-size: .85em; color: #555; }
.question .hint { margin: .15em 0 0; font-size: .88em; font-style: italic; color: #555; }
.question figure { margin: .5em 0; }
.blank-key .text { display: inline; }
.text { min-width: 0; overflow-wrap: anywhere; }
.text p, .text ul, .text ol, .text pre, .text blockquote, .text table { margin: .35em 0; }
.text > :first-child { margin-top: 0; }
.text h1, .text h2, .text h3, .text h4, .text h5, .text h6 { margin: .4em 0; font-size: 1em; }
.text pre { white-space: pre-wrap; tab-size: 4; font-size: .9em; }
.text pre, .text code { direction: ltr; unicode-bidi: isolate; }
.text mark, .text [style*="background-color"] { print-color-adjust: exact; }
.text table { border-collapse: collapse; overflow-wrap: normal; }
.fit.pieces { direction: ltr; unicode-bidi: isolate; }
.fit.block { display: block; margin: .4em 0; text-align: center; }
.fit.block math { margin: .15em 0; }
@media screen { div.fit { overflow-x: auto; } }
.text td, .text th { border: 1px solid #888; padding: .15em .5em; }
.question img { max-width: 100%; max-height: 190mm; object-fit: contain; vertical-align: middle; }
.choices img { max-height: 35mm; }
math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", "Noto Sans Math", math; font-size: 1.05em; overflow-wrap: normal; white-space: nowrap; }
mtd.tml-left { text-align: left; text-align: -webkit-left; }
mtd.tml-right { text-align: right; text-align: -webkit-right; }
math[display="block"] { margin: .4em 0; }
mtd { padding: .1em .4em; }
mtable[columnalign="left"] > mtr > mtd { text-align: left; text-align: -webkit-left; }
menclose[notation="box"] { padding: .15em; border: 1px solid; }
menclose[notation="top"] { padding-top: .1em; border-top: 1px solid; }
menclose[notation="bottom"] { padding-bottom: .1em; border-bottom: 1px solid; }
menclose[notation="updiagonalstrike"] { background: linear-gradient(to top left, #0000 47%, currentcolor 0 53%, #0000 0); print-color-adjust: exact; }
.missing { display: inline-block; padding: .3em .6em; border: 1px dashed #555; font-size: .85em; }
.question .choices { display: grid; grid-template-columns: minmax(0, 1fr); gap: .18em 1.5em; margin: .35em 0 0; padding: 0; list-style: none; }
.question .choices.short { grid-template-columns: repeat(2, minmax(0, 1fr)); }
.question .choices > li { display: flex; align-items: baseline; gap: .55em; margin: 0; list-style: none; }
.choices .label { flex: none; box-sizing: border-box; width: 1.75em; height: 1.75em; border: 1px solid #333; font-size: .78em; font-weight: 700; line-height: 1.62em; text-align: center; }
.choices.round .label { border-radius: 50%; }
.choices.plain .label { border-color: transparent; font-size: 1em; height: auto; width: 1.3em; line-height: inherit; }
.choices .right .label { background: #17633a; border-color: #17633a; color: #fff; }
.question .matching { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1.5em; align-items: start; }
.question .matching .choices { grid-template-columns: 1fr; }
.question .prompts > li { align-items: center; }
.prompts .label { width: 2.6em; height: 2.1em; }
.question .blank { display: flex; align-items: baseline; gap: .6em; }
.question .blank .choices { flex: 1; }
.gap { display: inline-block; min-width: 9em; padding-top: 1.2em; border-bottom: 1px solid #333; font-size: .75em; font-weight: 400; line-height: 1.2; }
.written { display: flex; align-items: baseline; gap: .5em; margin: 1em 0 0; }
.written .line { flex: 1; border-bottom: 1px solid #333; }
.written.numerical .line { flex: 0 1 12em; }
.lines > div { height: max(8.5mm, 1.9em); border-bottom: 1px solid #aaa; }
`;

/** The CSS of a document of papers or answer keys. On a screen, each one looks like a sheet of paper. */
export const PAPER_STYLE = `
html { font: 10pt/1.3 "Helvetica Neue", Arial, "Liberation Sans", "Noto Sans", sans-serif; color: #000; }
body { margin: 0; }
.paper { --zoom: 1; }
.paper .text:has(.fit) { flex: 1; container-type: inline-size; }
.paper .fit { font-size: min(1em, 100cqw / var(--width)); }
.paper .text mark, .paper .text span[style*="background-color"] { outline: .5pt dotted #000; }
.paper .questions img { zoom: var(--zoom); max-height: min(max(62mm, var(--height, 400mm) / 2), 190mm / var(--zoom)); }
.paper .questions img[width] { max-height: calc(190mm / var(--zoom)); }
.paper .questions .choices img { max-height: clamp(35mm, var(--height, 0mm) / 3, 60mm); }
.two-columns { columns: 2; column-gap: 9mm; }
.two-columns > :has(.wide), .two-columns > .section-heading:has(+ * .wide) { column-span: all; margin-top: 1em; }
.two-columns > .section-heading:first-child { margin-top: 0; }
.two-columns + .end { margin-top: 1em; }
.paper .question :not(.matching) > .choices.short { grid-template-columns: repeat(auto-fit, minmax(min(100%, max(var(--longest) + 2em, 40%)), 1fr)); }
.masthead { display: flex; gap: 4mm; align-items: center; }
.masthead img { flex: none; max-width: 40mm; max-height: 18mm; }
.school { margin: 0 0 .2em; font-weight: 700; overflow-wrap: anywhere; }
.paper + .paper { break-before: page; break-before: right; }
.paper > header { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0 8mm; margin-bottom: 1.3em; padding-bottom: .8em; border-bottom: 1.5pt solid #000; }
.paper h1 { margin: 0; font-size: 1.65em; line-height: 1.15; overflow-wrap: anywhere; }
.summary { margin: .3em 0 0; color: #444; }
.fields { display: flex; flex-wrap: wrap; gap: 1em 1.5em; overflow-wrap: anywhere; margin: 1.7em 0 0; }
.fields > span { flex: 3 1 13em; display: flex; gap: .5em; align-items: baseline; }
.fields > span + span { flex: 1.3 1 9em; }
.fields .line { flex: 1; border-bottom: 1px solid #333; }
.code { direction: ltr; text-align: center; font: 700 9.5pt ui-monospace, Consolas, "Liberation Mono", monospace; }
.code a { color: inherit; text-decoration: none; }
.code svg { display: block; width: 22mm; height: 22mm; margin: 0 auto 2.5mm; }
.instructions { grid-column: 1 / -1; margin: .9em 0 0; white-space: pre-line; overflow-wrap: anywhere; }
.scoring { margin: -.6em 0 1.1em; font-weight: 700; }
.end { margin: 0; break-before: avoid; text-align: center; font-size: .85em; color: #555; }
.key { width: 100%; border-collapse: collapse; font-size: .92em; }
.key th, .key td { padding-block: .12em; padding-inline: 0 .6em; border-bottom: 1px solid #ccc; text-align: start; vertical-align: baseline; }
.key tr { break-inside: avoid; }
.key img { max-height: 12mm; }
.key .answer { min-width: 6em; font-weight: 700; overflow-wrap: anywhere; }
.key td:has(.fit) { width: 55%; }
.key .id { min-width: 9em; color: #555; overflow-wrap: anywhere; }
.key th { white-space: nowrap; }
.key td[dir] { text-align: -webkit-match-parent; }
@media screen {
  body { padding: 1px 0; background: #e9e9e6; }
  .paper { box-sizing: border-box; max-width: 210mm; margin: 8mm auto; padding: min(16mm, 5vw); background: #fff; box-shadow: 0 1px 6px #0003; }
}
`;

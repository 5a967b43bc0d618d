// The sections of a paper that shows them. They are not stored with the paper: an exam's sections never change, and
// neither does a version of a bank, so the two always give the same pools again.
import { z } from "zod";
import type { Blueprint } from "./blueprint.js";
import type { Pool } from "./pools.js";

export const paperSectionSchema = z
  .object({
    number: z.int().describe("The section's number in the exam, counted from 1."),
    title: z.string().optional(),
    instructions: z.string().optional(),
    start: z.int().describe("The position of the section's first question in questions, counted from 0."),
    count: z.int().describe("How many questions the section has."),
  })
  .meta({ id: "PaperSection" });

export type PaperSection = z.output<typeof paperSectionSchema>;
export type SectionOfSlot = (slot: number) => number | undefined;

/** A section's instructions can only be meant for the paper, so they turn `showSections` on. */
export const showsSections = ({ showSections, sections }: Pick<Blueprint, "showSections" | "sections">) =>
  showSections ?? sections.some(({ instructions }) => instructions !== undefined);

const indexes = new WeakMap<readonly Pool[], Map<number, number>>();

/** Returns a function that gives the position of a question's section in the blueprint. */
export function indexSections(pools: readonly Pool[]): SectionOfSlot {
  const index =
    indexes.get(pools) ?? new Map(pools.flatMap(({ section, slots }) => slots.map((slot) => [slot, section] as const)));
  indexes.set(pools, index);
  return (slot) => index.get(slot);
}

/** Splits a paper into its sections. Returns none if its questions do not stand section by section. */
export function findSections(
  { sections }: Pick<Blueprint, "sections">,
  presentedSlots: readonly number[],
  sectionOf: SectionOfSlot,
): PaperSection[] {
  const found: PaperSection[] = [];
  for (const [start, slot] of presentedSlots.entries()) {
    const [position, last] = [sectionOf(slot), found.at(-1)];
    if (position === undefined || position + 1 < (last?.number ?? 0)) return [];
    const { title, instructions } = sections[position]!;
    if (last?.number === position + 1) last.count++;
    else found.push({ number: position + 1, title, instructions, start, count: 1 });
  }
  return found;
}

/** The section whose first question is at this position of the paper, if there is one. */
export const sectionStartingAt = (sections: readonly PaperSection[] | undefined, position: number) =>
  sections?.find(({ start }) => start === position);

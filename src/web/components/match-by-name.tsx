import { useContext } from "preact/hooks";
import type { FormFields } from "../form-fields.js";
import { RenderContext } from "../render-context.js";
import { Select } from "./form.js";

/** Shown only after issuing has asked whether candidates are the holders of earlier papers. */
export function MatchByNameSelect() {
  const { posted } = useContext(RenderContext);
  if (posted?.error?.code !== "ambiguous-candidate" && !posted?.form.text("matchByName")) return null;
  return (
    <Select
      name="matchByName"
      label="Are these the people who had the earlier papers?"
      options={[
        ["", "Choose an answer"],
        ["true", "Yes. Give them their earlier papers."],
        ["false", "No. Give them new papers."],
      ]}
    />
  );
}

export function readMatchByName(form: FormFields): boolean | undefined {
  const answer = form.text("matchByName");
  return answer === undefined ? undefined : answer === "true";
}

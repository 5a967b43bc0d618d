import { API_WORDING, partsOf, renderMessage, type Worded, type Wording } from "../messages.js";

export const toFlag = (option: string) => `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

/** Only these fields are shown as flags. An exam's rules keep the names that they have in the exam's JSON file. */
const FIELDS_THAT_ARE_FLAGS = ["largePrint", "columns", "sheet"];

const CLI_WORDING: Wording = {
  ...API_WORDING,
  field: (name) => (FIELDS_THAT_ARE_FLAGS.includes(name) ? toFlag(name) : name),
  instruction: (remedy) => API_WORDING.instruction({ ...remedy, option: toFlag(remedy.option) }),
};

/** Renders the message of an error or a problem, with command-line flags instead of the API's option names. */
export const wordForCli = (worded: Worded) => renderMessage(partsOf(worded), CLI_WORDING);

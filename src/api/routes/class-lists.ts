import { classListOptionsSchema, classListSchema } from "../../formats/class-list/schema.js";
import { readClassList } from "../../issuing/class-list.js";
import { labelSchema } from "../../validation.js";
import { route, uploadSchema } from "../route.js";

export const classListRoutes = [
  route({
    name: "readClassList",
    summary: "Read a class list, without issuing or storing anything",
    description:
      "The body is the bytes of a text, CSV, XLSX, XLS or ODS file. If no problem in the reply is an error, pass its candidates to a request for papers.",
    method: "post",
    path: "/class-lists",
    permission: "use",
    query: classListOptionsSchema.extend({
      filename: labelSchema.default("The class list").describe("The file's name, which is used in messages."),
    }),
    body: uploadSchema,
    errorCodes: ["invalid-file", "limit-exceeded"],
    reply: classListSchema,
    handle: ({ query: { filename, ...options }, body }) => readClassList({ filename, bytes: body, options }),
  }),
];

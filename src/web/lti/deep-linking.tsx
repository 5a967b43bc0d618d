import { choiceSchema, listChoices, signChoice } from "../../lti/deep-linking.js";
import { getPlatform } from "../../lti/platforms.js";
import { parse } from "../../validation.js";
import { attempt, isRefusal } from "../page.js";
import { Form, Hidden, Input, Select } from "../parts/form.js";
import { Frame, FrameMessage, sendFrame } from "./frame.js";
import { deepLinkingSessions, type LtiRequest } from "./launch-sessions.js";

export async function serveLinking({ db, origin, request, response, form }: LtiRequest): Promise<void> {
  const seat = await deepLinkingSessions.get(db, request);
  const platform = await getPlatform(db, seat.platformId);
  const [bank, exam] = form?.raw("exam").split("/") ?? [];
  const signed =
    form &&
    (await attempt(() =>
      signChoice(db, origin, platform, seat, parse(choiceSchema, { bank, exam, attempts: form.text("attempts") })),
    ));
  if (typeof signed === "string") {
    const back = (
      <form method="post" action={seat.returnUrl} data-sends>
        <Hidden values={{ JWT: signed }} />
        <button>Return to the course</button>
      </form>
    );
    // The LMS may redirect this post to another of its hosts.
    sendFrame(response, <Frame title="Adding the exam">{back}</Frame>, {}, "*");
    return;
  }

  const choices = await listChoices(db, platform);
  const page =
    choices.length === 0 ? (
      <FrameMessage
        title="No exam yet"
        text="Build an exam in Quizmint, and have its admin let this LMS use the bank."
      />
    ) : (
      <Frame title="Add an exam">
        <article>
          <Form name="choose">
            <Select
              name="exam"
              label="Exam"
              options={choices.map((choice) => [`${choice.bank}/${choice.exam}`, choice.label] as const)}
            />
            <Input
              name="attempts"
              label="Attempts"
              type="number"
              value={1}
              hint="Each student gets a paper of their own, and their best one counts."
            />
            <button>Add to the course</button>
          </Form>
        </article>
      </Frame>
    );
  sendFrame(response.status(isRefusal(signed) ? 400 : 200), page, { posted: form && { form, refusal: signed } });
}

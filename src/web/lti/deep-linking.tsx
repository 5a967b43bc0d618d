import { choiceSchema, listChoices, signDeepLink } from "../../lti/deep-linking.js";
import { getPlatform } from "../../lti/platforms.js";
import { parse } from "../../validation.js";
import { Form, HiddenFields, Input, Select } from "../components/form.js";
import { catchQuizmintError, isQuizmintError } from "../page.js";
import { FrameLayout, FrameMessage, sendFramedPage } from "./frame.js";
import { deepLinkingSessions, type LtiRequest } from "./launch-sessions.js";

export async function serveDeepLinking({ db, origin, request, response, form }: LtiRequest): Promise<void> {
  const session = await deepLinkingSessions.get(db, request);
  const platform = await getPlatform(db, session.platformId);
  const [bank, exam] = form?.raw("exam").split("/") ?? [];
  const signed =
    form &&
    (await catchQuizmintError(() =>
      signDeepLink(db, origin, platform, session, parse(choiceSchema, { bank, exam, attempts: form.text("attempts") })),
    ));
  if (typeof signed === "string") {
    const returnForm = (
      <form method="post" action={session.returnUrl} data-auto-submit>
        <HiddenFields values={{ JWT: signed }} />
        <button>Return to the course</button>
      </form>
    );
    // The form may post to any host, because the LMS may redirect the post to another of its hosts.
    sendFramedPage(response, <FrameLayout title="Adding the exam">{returnForm}</FrameLayout>, {}, "*");
    return;
  }

  const choices = await listChoices(db, platform);
  const page =
    choices.length === 0 ? (
      <FrameMessage
        title="There are no exams to add"
        text="Build an exam in Quizmint first. Then ask your Quizmint admin to allow this LMS to use the exam's bank."
      />
    ) : (
      <FrameLayout title="Add an exam">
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
              hint="How many times a student may take the exam. Each student gets their own paper, and their best mark counts."
            />
            <button>Add to the course</button>
          </Form>
        </article>
      </FrameLayout>
    );
  sendFramedPage(response.status(isQuizmintError(signed) ? 400 : 200), page, {
    posted: form && { form, error: signed },
  });
}

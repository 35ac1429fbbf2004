import { checkArgument } from '../protocol/errors.ts';
import { describePayment, paymentText } from '../protocol/payment/payment-words.ts';
import { paymentOf } from '../protocol/payment/payment.ts';
import { hashRequest, type ReceiptClaims } from '../protocol/receipt.ts';
import type { TinguinRequest } from '../protocol/request.ts';
import { visibleLine } from '../protocol/text/visible-text.ts';
import { fieldSpecsOf, type Answers, type FieldSpec, type ViewSpec } from '../protocol/views.ts';
import { answersFit } from '../verify/answers.ts';

function firstValue(field: Exclude<FieldSpec, { type: 'PasswordField' }>): Answers[string] {
  if (field.value !== undefined) return field.value;
  if (field.type === 'CheckBox') return false;
  return 'options' in field ? null : '';
}

function answersTo(views: readonly ViewSpec[], given: Answers): Answers {
  const asked = fieldSpecsOf(views).filter((field) => field.type !== 'PasswordField');
  const answers = {
    ...Object.fromEntries(asked.map((field) => [field.name, firstValue(field)])),
    ...given,
  };
  for (const [name, answer] of Object.entries(answers)) {
    const field = asked.filter((each) => each.name === name);
    checkArgument(
      answersFit(field, { [name]: answer }),
      field.length > 0
        ? `The field ${name} cannot be answered with ${JSON.stringify(answer)}.`
        : `A receipt of this form has no answer named ${name}.`,
    );
  }
  return answers;
}

/**
 * For a payment, `shown` is exactly what the window would write. For a document or form it holds
 * only the title, because the rest needs a browser.
 */
export async function claimsFor(
  request: TinguinRequest,
  parties: Pick<ReceiptClaims, 'iss' | 'aud' | 'sub'>,
  answers: Answers = {},
): Promise<ReceiptClaims> {
  return {
    v: 1,
    ...parties,
    nonce: request.challenge,
    iat: Math.floor(Date.now() / 1000),
    jti: crypto.randomUUID(),
    via: 'popup',
    lang: 'en',
    request_hash: await hashRequest(request),
    ...(request.type === 'payment'
      ? { shown: paymentText(describePayment(request)), payment: paymentOf(request) }
      : { shown: visibleLine(request.title) }),
    ...(request.type === 'form' && { answers: answersTo(request.views, answers) }),
  };
}

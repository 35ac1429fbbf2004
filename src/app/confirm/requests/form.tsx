import { msg, t } from '../../../protocol/language/words.ts';
import { note, visibleLine } from '../../../protocol/text/visible-text.ts';
import { walkViews, type Answers, type ViewSpec } from '../../../protocol/views.ts';
import { Approval } from '../../../tinguin/windows/approval.ts';
import { sanitiseWhole } from '../../../ui/html/sanitise.ts';
import { shownText } from '../../../ui/html/shown-text.ts';
import { Form } from '../../../ui/views/Form.tsx';
import { Titled } from '../../../ui/windows/Titled.tsx';
import { buildForm, visibleParagraph } from '../../prompts/site-form.ts';
import type { Presentation } from './presentation.ts';

const tick = (isTicked: boolean, label: string): string =>
  `${note(isTicked ? 'yes' : 'no')} ${visibleLine(label)}`;

/** The lines of `shown` for one view. */
function linesOf(view: ViewSpec, answers: Answers): string[] {
  if (view.type === 'Text') return visibleParagraph(view.text).split('\n');
  if ('views' in view) return view.title ? [visibleLine(view.title)] : [];
  if (!('name' in view)) return [];

  const answer = answers[view.name];
  const hint = view.hint ? [visibleLine(view.hint)] : [];
  if (view.type === 'CheckBox') return [tick(answer === true, view.label), ...hint];
  const head = [visibleLine(view.label), ...hint];
  if (view.type === 'PasswordField') return [...head, note('secret')];
  if (!('options' in view)) return [...head, note(`answer ${visibleLine(String(answer))}`)];
  // A drop-down list shows only the chosen option, so `shown` leaves out the others.
  const seen = view.options.filter((option) => view.type !== 'PopupGroup' || option === answer);
  return [...head, ...seen.map((option) => tick(option === answer, option))];
}

export async function presentForm(request: {
  title: string;
  views: ViewSpec[];
}): Promise<Presentation> {
  const title = visibleLine(request.title);
  const all = walkViews(request.views);
  const htmlTexts = await Promise.all(
    all.map(async ([view, path]) =>
      view.type === 'HTMLText' ? shownText(sanitiseWhole(view.html, `${path}.html`)) : undefined,
    ),
  );
  const form = buildForm(request.views);
  const draw = (approval: Approval): unknown => (
    <Titled title={title}>
      <Form dialog={approval} />
    </Titled>
  );

  return {
    approval: new Approval(msg('Fill in and sign a form'), draw, form.views),
    purpose: (origin) => t('You are approving this form for {origin}.', { origin }),
    title,
    read() {
      const { answers, secrets, typed } = form.read();
      const lines = all.flatMap(([view], i) => htmlTexts[i] ?? linesOf(view, answers));
      const shown = [title, ...lines].filter((line) => line.trim() !== '').join('\n');
      return { claims: { shown, answers }, secrets, typed };
    },
  };
}

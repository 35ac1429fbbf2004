import { msg, t } from '../../../protocol/language/words.ts';
import { invalidField } from '../../../protocol/schema.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { Approval } from '../../../tinguin/windows/approval.ts';
import { CleanHtmlView } from '../../../ui/html/Html.tsx';
import { sanitiseWhole } from '../../../ui/html/sanitise.ts';
import { shownText } from '../../../ui/html/shown-text.ts';
import { Titled } from '../../../ui/windows/Titled.tsx';
import type { Presentation } from './presentation.ts';

export async function presentDocument(request: {
  title: string;
  html: string;
}): Promise<Presentation> {
  const title = visibleLine(request.title);
  const root = sanitiseWhole(request.html, 'html');
  const text = await shownText(root);
  if (text === '') throw invalidField('html', 'has nothing to show');
  return {
    approval: new Approval(msg('Sign a document'), () => (
      <Titled title={title}>
        <CleanHtmlView root={root} />
      </Titled>
    )),
    purpose: (origin) => t('You are approving this document for {origin}.', { origin }),
    title,
    read: () => ({ claims: { shown: `${title}\n${text}` } }),
  };
}

import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { selectFiles } from '../../../files/select-files.ts';
import { visibleText } from '../../../protocol/text/visible-text.ts';
import { Button, counted } from '../parts/controls.tsx';
import { Check, Input, More } from '../parts/fields.tsx';
import { sizeOf } from './in-worker.ts';
import type { Picked, PickedFile } from './job.ts';
import { Picker } from './Picker.tsx';
import { formatSize } from './Report.tsx';

type Answer = 'Yes' | 'No' | 'All' | 'Quit';

export const isFile = (entry: Picked): entry is PickedFile => entry.content !== undefined;
export const wildcardsIn = (text: string): string[] =>
  text.split(',').flatMap((each) => each.trim() || []);
const midnightOf = (day: string): Date | undefined => (day ? new Date(`${day}T00:00`) : undefined);

function Question({
  text,
  onAnswer,
}: {
  text: string;
  onAnswer: (answer: Answer) => void;
}): ReactNode {
  const no = useRef<HTMLButtonElement>(null);
  useEffect(() => no.current?.focus(), []);
  return (
    <div className="tg-card" role="group" aria-label="Confirm each file">
      <p role="status">{text}</p>
      <div className="tg-row">
        {(['Yes', 'No', 'All', 'Quit'] as const).map((answer) => (
          <Button
            key={answer}
            ref={answer === 'No' ? no : undefined}
            onClick={() => onAnswer(answer)}
          >
            {answer}
          </Button>
        ))}
      </div>
    </div>
  );
}

interface FileSelection {
  /** What the wildcards and dates leave of what was picked. */
  selected: Picked[];
  /** The same, after the person has confirmed each file, if they wish to. */
  confirmed: () => Promise<Picked[]>;
  fields: ReactNode;
  /** To be shown in place of the page. */
  question: ReactNode;
}

/** @param verb Begins the question about each file. */
export function useSelection(verb: string): FileSelection {
  const [picked, setPicked] = useState<Picked[]>([]);
  const [filter, setFilter] = useState({ include: '', exclude: '', since: '', before: '' });
  const [asksEach, setAsksEach] = useState(false);
  const [asked, setAsked] = useState<{ text: string; onAnswer: (answer: Answer) => void }>();
  const selected = useMemo(
    () =>
      selectFiles(picked, {
        include: wildcardsIn(filter.include),
        exclude: wildcardsIn(filter.exclude),
        since: midnightOf(filter.since),
        before: midnightOf(filter.before),
      }),
    [picked, filter],
  );

  async function confirmed(): Promise<Picked[]> {
    if (selected.length === 0)
      throw new Error(
        picked.length > 0 ? 'No file matches your choice.' : 'Choose some files first.',
      );
    const taken: Picked[] = [];
    let answer: Answer = asksEach ? 'No' : 'All';
    for (const entry of selected) {
      if (answer !== 'All' && isFile(entry)) {
        const text = `${verb} ${visibleText(entry.path)}?`;
        answer = await new Promise<Answer>((onAnswer) => setAsked({ text, onAnswer }));
      }
      if (answer === 'Quit') break;
      if (answer !== 'No' || !isFile(entry)) taken.push(entry);
    }
    setAsked(undefined);
    return taken;
  }

  const bind = (
    name: keyof typeof filter,
  ): { value: string; onChange: (value: string) => void } => ({
    value: filter[name],
    onChange: (value) => setFilter({ ...filter, [name]: value }),
  });
  const [all, count] = [picked.filter(isFile).length, selected.filter(isFile).length];
  const what = picked.length === 1 ? visibleText(picked[0]?.path ?? '') : counted(all, 'file');
  const summary = `${count < all ? `${count} of ` : ''}${what}, ${formatSize(sizeOf(selected))}`;
  const fields = (
    <>
      <Picker
        text={picked.length > 0 ? summary : 'Drop files or folders here.'}
        onPick={setPicked}
      />
      {(all > 1 || count < all) && (
        <More title="Choose among them">
          <div className="tg-columns">
            <Input label="Only" placeholder="*.pdf, notes/*" {...bind('include')} />
            <Input label="Except" placeholder="*.tmp, drafts" {...bind('exclude')} />
            <Input label="Modified since" type="date" {...bind('since')} />
            <Input label="Modified before" type="date" {...bind('before')} />
          </div>
          <p className="tg-hint">
            A browser cannot see a file's owner, or its creation, backup or expiry date.
          </p>
          <Check label="Confirm each file" value={asksEach} onChange={setAsksEach} />
        </More>
      )}
    </>
  );
  return { selected, confirmed, fields, question: asked && <Question {...asked} /> };
}

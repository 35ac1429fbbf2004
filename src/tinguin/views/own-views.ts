// Views that only TINGUIN's own prompts have.
import { t } from '../../protocol/language/words.ts';
import { Field } from './field.ts';
import { View } from './view.ts';

/** A row of links to other actions, keyed by their labels. */
export class Links extends View {
  readonly kind = 'Links';

  constructor(readonly actions: Record<string, () => void>) {
    super();
  }
}

export interface Way {
  /** For `tinguin/testing`, which must find it in any language. */
  name?: string | undefined;
  label: string;
  hint?: string | undefined;
  take: () => void;
}

/** Large buttons, one above the other. The first is the one to recommend. */
export class Ways extends View {
  readonly kind = 'Ways';

  constructor(
    readonly ways: readonly Way[],
    readonly hasFavourite = true,
  ) {
    super();
  }
}

export class FileField extends Field<File | undefined> {
  readonly kind = 'FileField';

  constructor(label: string) {
    super(label, undefined, true);
  }

  /** The dialog cannot be answered without one. */
  getFile(): File {
    return this.store.getState().value as File;
  }

  answer(): string | null {
    return this.store.getState().value?.name ?? null;
  }

  missing(): string | undefined {
    return this.answer() === null ? t('Choose a file.') : undefined;
  }
}

import { createStore, type StoreApi } from 'zustand/vanilla';
import { explain, problem } from '../protocol/language/problems.ts';
import { msg, t } from '../protocol/language/words.ts';
import { OPTIONS_ID } from '../protocol/options-id.ts';
import {
  decodeOptions,
  DEFAULT_OPTIONS,
  encodeOptions,
  type OptionValues,
} from './option-values.ts';

/** `localStorage` fits, and so does anything like it that returns promises. */
export interface OptionsStorage {
  /** Returns the text that is stored under a key, or null or undefined if there is none. */
  getItem(key: string): string | null | undefined | Promise<string | null | undefined>;
  /** Stores a text under a key. It may return a promise. */
  setItem(key: string, value: string): unknown;
}

interface OptionsState {
  values: OptionValues;
  /** Changes that are not in storage yet. */
  unsaved: Partial<OptionValues>;
  /** Why loading or saving failed. */
  notice: string | undefined;
}

const NOTICES = {
  damaged: msg('Your saved options are damaged, so TINGUIN uses the default ones.'),
  newer: msg('Your options were saved by a newer TINGUIN. This one leaves them as they are.'),
};

/** The person's colours, images and bars. */
export class Options {
  /** @internal */
  readonly store: StoreApi<OptionsState> = createStore<OptionsState>(() => ({
    values: DEFAULT_OPTIONS,
    unsaved: {},
    notice: undefined,
  }));
  #given: OptionsStorage | undefined;
  #saving: Promise<unknown> = Promise.resolve();

  async load(storage: OptionsStorage | undefined): Promise<void> {
    this.#given = storage ?? this.#given;
    try {
      const stored = await this.#read();
      if (typeof stored === 'string') this.store.setState({ notice: NOTICES[stored] });
      else this.store.setState(({ unsaved }) => ({ values: { ...stored, ...unsaved } }));
    } catch (error) {
      this.store.setState({ notice: `${t('Your options could not be read.')} ${explain(error)}` });
    }
  }

  /** @internal */
  set(changes: Partial<OptionValues>): void {
    this.store.setState(({ values, unsaved }) => ({
      values: { ...values, ...changes },
      unsaved: { ...unsaved, ...changes },
    }));
    // Turning AutoSave off is itself saved, or it would be on again at the next start.
    if (this.store.getState().values.AutoSave || 'AutoSave' in changes) void this.save();
  }

  /** Back to the default look. AutoSave stays as it is, and decides whether that is saved. */
  reset(): void {
    const looks = Object.entries(DEFAULT_OPTIONS).filter(([name]) => name !== 'AutoSave');
    this.set(Object.fromEntries(looks));
  }

  /** Resolves with whether the options are now stored. If not, `notice` says why. */
  save(): Promise<boolean> {
    const saved = this.#saving.then(() => this.#write());
    this.#saving = saved;
    return saved;
  }

  /** Writes only what changed here, to keep what another window has saved. */
  async #write(): Promise<boolean> {
    const { unsaved } = this.store.getState();
    try {
      const stored = await this.#read();
      if (stored === 'newer') throw problem('newer-format', NOTICES.newer);
      if (stored !== 'damaged' && Object.keys(unsaved).length === 0) return true;
      const base = stored === 'damaged' ? DEFAULT_OPTIONS : stored;
      await this.#storage()?.setItem(OPTIONS_ID, encodeOptions({ ...base, ...unsaved }));
      if (this.store.getState().unsaved === unsaved) this.store.setState({ unsaved: {} });
      this.store.setState({ notice: undefined });
      return true;
    } catch (error) {
      this.store.setState({ notice: `${t('Your options were not saved.')} ${explain(error)}` });
      return false;
    }
  }

  async #read(): Promise<ReturnType<typeof decodeOptions>> {
    const json = await this.#storage()?.getItem(OPTIONS_ID);
    return typeof json === 'string' ? decodeOptions(json) : DEFAULT_OPTIONS;
  }

  #storage(): OptionsStorage | undefined {
    return this.#given ?? (typeof document === 'undefined' ? undefined : localStorage);
  }
}

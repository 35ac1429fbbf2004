import type { PasskeyAnswer } from '../../vault/unlocking/index.ts';

/** Why the person is asked to set up or unlock. */
export interface Occasion {
  /** A whole sentence in the person's language, which comes before the one that says how to unlock. */
  purpose?: string;
  /** The site has listed keys, so the person has used TINGUIN before. */
  isKnownToSite?: boolean;
  /**
   * Takes a passkey that opens no vault here, and the prompt then ends with the keys still locked.
   * `refusal` is what the vault said of it. If this throws, the prompt stays.
   */
  takeOtherPasskey?: ((answer: PasskeyAnswer, refusal?: unknown) => Promise<void>) | undefined;
}

import { Encrypter } from 'age-encryption';
import type { Data } from '../primitives/data.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { MAX_RECIPIENTS } from '../protocol/limits.ts';
import { addArmor } from './armor.ts';
import { readSource, streamOf } from './chunks.ts';
import { beginsWith, compress, OWN_HEADER } from './gzip.ts';
import { encryptPayload } from './payload.ts';

export interface EncryptOptions {
  /** Public keys, as `age1…`. Each one's holder can decrypt. */
  recipients?: readonly string[];
  /** In place of recipients. */
  passphrase?: string;
  /** Gives text, for mail. */
  armor?: boolean;
  /** gzip, which `decryptFile` undoes. */
  compress?: boolean;
}

function encrypterFor({ recipients = [], passphrase }: EncryptOptions): Encrypter {
  checkArgument(typeof recipients !== 'string', 'Pass recipients as an array.');
  checkArgument(
    recipients.length > 0 !== Boolean(passphrase),
    'Pass either recipients or a passphrase.',
  );
  checkArgument(
    recipients.length <= MAX_RECIPIENTS,
    `A file has at most ${MAX_RECIPIENTS} recipients.`,
  );
  const encrypter = new Encrypter();
  if (passphrase) encrypter.setPassphrase(passphrase);
  for (const [i, recipient] of recipients.entries()) {
    try {
      encrypter.addRecipient(recipient.trim());
    } catch {
      // The cause could quote a secret key that was passed by mistake.
      throw new TinguinError(
        'invalid-argument',
        `Recipient ${i + 1} is not an age public key (age1…).`,
      );
    }
  }
  return encrypter;
}

/**
 * Encrypts a Blob or stream of any size as an age file, in constant memory.
 *
 * ```ts
 * const stream = await encryptFile(file, { recipients: ['age1…'] });
 * ```
 */
export async function encryptFile(
  source: Data,
  options: EncryptOptions,
): Promise<ReadableStream<Uint8Array>> {
  const encrypter = encrypterFor({ ...options });
  // What looks like our own compression gets a second layer, so that it comes back as it was.
  const [looksCompressed, plain] = await beginsWith(readSource(source), OWN_HEADER);
  const content = options.compress || looksCompressed ? compress(plain) : plain;
  const cipher = await encryptPayload(encrypter, content, !options.passphrase);
  return streamOf(options.armor ? addArmor(cipher) : cipher);
}

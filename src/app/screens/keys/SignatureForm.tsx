import { useState, type ReactNode } from 'react';
import * as v from 'valibot';
import type { CryptoMan } from '../../../crypto/cryptoman.ts';
import { algorithmsFor } from '../../../primitives/algorithms.ts';
import { readAll } from '../../../primitives/data.ts';
import { fromBase64 } from '../../../protocol/bytes.ts';
import { fromHex, toBase64 } from '../../../protocol/encodings.ts';
import { MAX_KEY_FILE_BYTES } from '../../../protocol/limits.ts';
import { RECEIPT_TYPE } from '../../../protocol/receipt.ts';
import { decodeText } from '../../../protocol/text/decode-text.ts';
import { parseOrUndefined } from '../../../protocol/text/json.ts';
import type { CryptoKeyInfo } from '../../../vault/keys/index.ts';
import { Button, Problem } from '../parts/controls.tsx';
import { saveFile } from '../parts/save-file.ts';
import { TextOrFile } from '../parts/TextOrFile.tsx';
import { useWork } from '../parts/use-work.ts';

/** As OpenSSL writes it, or as base64 or hex. A text can be both, so each reading is given. */
async function readSignature(given: string | File): Promise<Uint8Array[]> {
  const bytes = await readAll(given, MAX_KEY_FILE_BYTES);
  const text = decodeText(bytes).replace(/[\s:]/g, '');
  return [bytes, fromBase64(text), fromHex(text)].filter(
    (reading) => reading instanceof Uint8Array,
  );
}

/** A certified key signs receipts too, so a signature made here must not pass for one. */
function isReceiptContent(message: Uint8Array): boolean {
  const dot = message.indexOf('.'.charCodeAt(0));
  const header = dot > 0 && fromBase64(new TextDecoder().decode(message.subarray(0, dot)));
  return (
    header instanceof Uint8Array &&
    v.is(
      v.object({ typ: v.literal(RECEIPT_TYPE) }),
      parseOrUndefined(new TextDecoder().decode(header)),
    )
  );
}

export function SignatureForm({
  cryptoMan,
  keyInfo,
}: {
  cryptoMan: CryptoMan;
  keyInfo: CryptoKeyInfo;
}): ReactNode {
  const [message, setMessage] = useState<string | File>('');
  const [signature, setSignature] = useState<string | File>('');
  const [verdict, setVerdict] = useState<{ of: unknown[]; text: string; isGood: boolean }>();
  const [run, problem] = useWork();
  const canSign = keyInfo.type === 'secret';
  // A verdict is about what was checked, and goes when that changes.
  const shown = verdict?.of[0] === message && verdict.of[1] === signature ? verdict : undefined;
  const made = shown?.text === 'Signed.' && typeof signature === 'string' && fromBase64(signature);

  async function sign(): Promise<void> {
    const bytes = await readAll(message);
    if (isReceiptContent(bytes))
      throw new Error(
        'This is the content of a receipt, which would bind you to words that you have not seen. It was not signed.',
      );
    const text = toBase64(await cryptoMan.generateSignature(bytes, keyInfo, { format: 'der' }));
    setSignature(text);
    setVerdict({ of: [message, text], text: 'Signed.', isGood: true });
  }

  async function verify(): Promise<void> {
    if (signature === '') throw new Error('Paste the signature, or choose its file.');
    const bytes = await readAll(message);
    let isGood = false;
    for (const reading of await readSignature(signature)) {
      for (const hash of algorithmsFor('hash'))
        isGood ||= await cryptoMan.verifySignature(bytes, reading, keyInfo, { hash });
    }
    const text = isGood
      ? 'The signature is valid.'
      : 'The signature is not valid for this message and key.';
    setVerdict({ of: [message, signature], text, isGood });
  }

  return (
    <section className="tg-card">
      <h3>{canSign ? 'Sign or verify' : 'Verify'}</h3>
      <TextOrFile label="Message" value={message} onChange={setMessage} />
      <TextOrFile label="Signature" value={signature} onChange={setSignature} />
      <Problem text={problem} />
      {shown && (
        <p className={shown.isGood ? 'tg-good' : 'tg-error'} role="status">
          {shown.text}
        </p>
      )}
      <div className="tg-row">
        {canSign && <Button onClick={() => run(sign)}>Sign</Button>}
        <Button onClick={() => run(verify)}>Verify</Button>
        {made && (
          <Button
            onClick={() =>
              saveFile(`${typeof message === 'string' ? 'message' : message.name}.sig`, made)
            }
          >
            Save signature
          </Button>
        )}
      </div>
    </section>
  );
}

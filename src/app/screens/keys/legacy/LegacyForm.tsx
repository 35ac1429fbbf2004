import { useState, type ReactNode } from 'react';
import type { CryptoMan } from '../../../../crypto/cryptoman.ts';
import { recordNamesFor } from '../../../../crypto/legacy/record-names.ts';
import { cipherOf, ServiceCalls } from '../../../../crypto/legacy/service-calls.ts';
import { bytesFrom, MODES } from '../../../../primitives/legacy/ciphers.ts';
import type { Padding } from '../../../../primitives/legacy/modes.ts';
import type { Bytes } from '../../../../protocol/bytes.ts';
import { toHex } from '../../../../protocol/encodings.ts';
import { visibleText } from '../../../../protocol/text/visible-text.ts';
import type { CryptoKeyInfo } from '../../../../vault/keys/index.ts';
import { Button, Facts, Problem } from '../../parts/controls.tsx';
import { Input, Select } from '../../parts/fields.tsx';
import { useWork } from '../../parts/use-work.ts';

const CALLS = {
  encipher: 'Encipher',
  decipher: 'Decipher',
  computeDAC: 'Compute a DAC',
  verifyDAC: 'Verify a DAC',
  encryptOneRecord: 'Encrypt one record',
  decryptOneRecord: 'Decrypt one record',
};

interface Form {
  call: keyof typeof CALLS;
  mode: (typeof MODES)[number];
  padding: Padding;
  iv: string;
  bits: string;
  record: string;
  dac: string;
  reading: 'text' | 'hex';
  data: string;
}

const named = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, name]));

function perform(calls: ServiceCalls, key: CryptoKeyInfo, form: Form): Promise<Bytes | boolean> {
  const { call, mode, padding, iv } = form;
  const data = form.reading === 'hex' ? bytesFrom(form.data, 'data') : form.data;
  if (call === 'computeDAC') return calls.computeDAC(data, { key });
  if (call === 'verifyDAC') return calls.verifyDAC(data, form.dac, { key });
  if (call === 'encipher' || call === 'decipher') {
    return calls[call](data, {
      key,
      mode,
      padding,
      iv,
      feedbackBits: form.bits ? Number(form.bits) : undefined,
    });
  }
  return calls[call](data, key, form.record || undefined);
}

function Result({ result, isPlain }: { result: Bytes | boolean; isPlain: boolean }): ReactNode {
  if (typeof result === 'boolean') {
    return (
      <p className={result ? 'tg-good' : 'tg-error'}>
        The DAC is {result ? 'valid' : 'not valid for this data and key'}.
      </p>
    );
  }
  const text = isPlain
    ? visibleText(new TextDecoder().decode(result).replace(/\0+$/, ''))
    : undefined;
  return <Facts facts={{ Hex: <span className="tg-code">{toHex(result)}</span>, Text: text }} />;
}

export function LegacyForm({
  cryptoMan,
  keyInfo,
}: {
  cryptoMan: CryptoMan;
  keyInfo: CryptoKeyInfo;
}): ReactNode {
  const [form, setForm] = useState<Form>({
    call: 'encipher',
    mode: 'CBC',
    padding: 'pkcs7',
    iv: '',
    bits: '',
    record: '',
    dac: '',
    reading: 'text',
    data: '',
  });
  const [done, setDone] = useState<{ of: Form; result: Bytes | boolean }>();
  const [run, problem] = useWork();
  const { call, mode } = form;
  const records = recordNamesFor(cipherOf(keyInfo), keyInfo.bits);
  const isCipher = call === 'encipher' || call === 'decipher';
  const hasFeedback = mode === 'CFB' || mode === 'OFB';
  const bind = <Name extends keyof Form>(
    name: Name,
  ): { value: Form[Name]; onChange: (value: Form[Name]) => void } => ({
    value: form[name],
    onChange: (value) => setForm({ ...form, [name]: value }),
  });

  return (
    <section className="tg-card">
      <h3>Service calls</h3>
      <div className="tg-columns">
        <Select
          label="Call"
          value={call}
          options={
            records.length > 0
              ? CALLS
              : { ...CALLS, encryptOneRecord: false, decryptOneRecord: false }
          }
          onChange={(next) =>
            setForm({ ...form, call: next, reading: next.startsWith('de') ? 'hex' : 'text' })
          }
        />
        {isCipher && <Select label="Mode" options={named(MODES)} {...bind('mode')} />}
        {isCipher && hasFeedback && (
          <Input
            label="Feedback bits"
            type="number"
            min={1}
            placeholder="A whole block"
            {...bind('bits')}
          />
        )}
        {isCipher && !hasFeedback && (
          <Select
            label="Padding"
            options={{ pkcs7: 'PKCS#7', zero: 'Zeros', none: 'None' }}
            {...bind('padding')}
          />
        )}
        {call.endsWith('Record') && (
          <Select label="Algorithm" options={named(records)} {...bind('record')} />
        )}
        <Select label="The data is" options={{ text: 'Text', hex: 'Hex' }} {...bind('reading')} />
      </div>
      {isCipher && mode !== 'ECB' && <Input label="IV, in hex" {...bind('iv')} />}
      <Input label="Data" {...bind('data')} />
      {call === 'verifyDAC' && <Input label="DAC, in hex" {...bind('dac')} />}
      <Problem text={problem} />
      <div role="status">
        {done?.of === form && <Result result={done.result} isPlain={call.startsWith('de')} />}
      </div>
      <div className="tg-row">
        <Button
          onClick={() =>
            run(async () =>
              setDone({
                of: form,
                result: await perform(new ServiceCalls(cryptoMan), keyInfo, form),
              }),
            )
          }
        >
          Run
        </Button>
      </div>
    </section>
  );
}

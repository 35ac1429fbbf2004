// Brings the catalogues up to date with the messages of the source. With --check, it fails instead if
// one is not, or has a fault, or if a translated part has words that are no message.
import { readdirSync, writeFileSync } from 'node:fs';
import PO from 'pofile';
import { CATALOGUES, faultOf, readCatalogue } from './catalogues.js';
import { findMessages } from './find-messages.js';
import { fail } from './run.js';

const { messages, literals } = findMessages();
const faults = literals.map((place) => `${place} is not passed to t`);

for (const name of readdirSync(CATALOGUES).filter((each) => each.endsWith('.po'))) {
  const [file, language] = [`${CATALOGUES}/${name}`, name.replace('.po', '')];
  const known = readCatalogue(file);
  for (const english of messages.keys()) {
    const fault = faultOf(language, english, known.get(english));
    if (fault) faults.push(`${name}: "${english}" ${fault}`);
  }
  if (process.argv.includes('--check')) {
    for (const english of known.keys())
      if (!messages.has(english)) faults.push(`${name}: "${english}" is no longer in the source`);
    continue;
  }
  const catalogue = new PO();
  catalogue.comments = ['Model-made. No native speaker has read it.'];
  catalogue.headers = { Language: language, 'Content-Type': 'text/plain; charset=utf-8' };
  catalogue.items = [...messages].map(([msgid, { files, notes }]) =>
    Object.assign(new PO.Item(), {
      msgid,
      msgstr: [known.get(msgid) ?? ''],
      references: [...files].slice(0, 1),
      extractedComments: [...notes],
    }),
  );
  writeFileSync(file, catalogue.toString());
}

if (faults.length > 0)
  fail(`${faults.join('\n')}\nRun "npm run messages", and then translate what is empty.`);

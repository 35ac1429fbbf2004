import { Encrypter, generateIdentity, identityToRecipient } from 'age-encryption';

self.onmessage = async ({ data: { file, folder } }) => {
  const encrypter = new Encrypter();
  encrypter.addRecipient(await identityToRecipient(await generateIdentity()));
  const handle = await folder.getFileHandle('bare.age', { create: true });
  await (await encrypter.encrypt(file.stream())).pipeTo(await handle.createWritable());
  self.postMessage('done');
};

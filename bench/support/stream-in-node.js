// Encrypts and decrypts 1 GiB in one pipe, and prints the seconds and the extra memory at its peak.
import { Decrypter, Encrypter } from 'age-encryption';
import { decryptFile, encryptFile, generateIdentity } from 'tinguin/files';

const { recipient, identity } = await generateIdentity();
const ways = {
  ours: async (plain) =>
    decryptFile(await encryptFile(plain, { recipients: [recipient] }), { identities: [identity] }),
  async bare(plain) {
    const [encrypter, decrypter] = [new Encrypter(), new Decrypter()];
    encrypter.addRecipient(recipient);
    decrypter.addIdentity(identity);
    return decrypter.decrypt(await encrypter.encrypt(plain));
  },
};

let [left, size] = [2 ** 14, 0];
const source = new ReadableStream({
  pull: (out) => (left-- > 0 ? out.enqueue(new Uint8Array(2 ** 16)) : out.close()),
});
const [before, began] = [process.memoryUsage.rss(), performance.now()];
for await (const chunk of await ways[process.argv[2]](source)) size += chunk.length;
if (size !== 2 ** 30) throw new Error(`${size} bytes came back.`);
const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
console.log(JSON.stringify({ seconds: (performance.now() - began) / 1000, megabytes }));

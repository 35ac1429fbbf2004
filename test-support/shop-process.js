// A site's server in a process of its own. Each message names a call, and is answered with how it ended.
import { createConfirmations } from 'tinguin/server';

const shop = await createConfirmations(JSON.parse(process.argv[2]));
process.on('message', async ({ number, call, args }) => {
  const ending = await shop[call](...args).then(
    (value) => ({ code: 'ok', value }),
    ({ code, id }) => ({ code, id }),
  );
  process.send({ number, ...ending });
});
process.send({ number: 0 });

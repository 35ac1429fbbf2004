import Database from 'libsql';

/** @typedef {{ payee: string, amount: string, currency: string, reference: string }} Terms */
/** @typedef {{ id: string, link?: string }} Asked It has a link while the person has yet to answer. */

/**
 * Remembers which request belongs to which terms, and which have been paid.
 *
 * @param {string} folder
 * @param {import('tinguin/server').Confirmations} confirmations
 * @param {string} account
 * @returns {{ requestFor: (terms: Terms, answered: unknown) => Promise<Asked>, payOnce: (id: string) => string }}
 */
export function openPayments(folder, confirmations, account) {
  const database = new Database(`${folder}/payments.sqlite`);
  database.exec(
    'create table if not exists payments (terms text primary key, id text unique, paid_at text)',
  );
  /** A link is a secret, so it is kept in memory only. */
  const links = new Map();
  /** @type {Promise<unknown>} */
  let turn = Promise.resolve();

  /** @type {(terms: Terms, answered: unknown) => Promise<Asked>} */
  async function findOrAsk({ payee, amount, currency, reference }, answered) {
    const terms = JSON.stringify([payee, amount, currency, reference]);
    const { id = '' } = Object(
      database.prepare('select id from payments where terms = ?').get(terms),
    );
    if (!links.has(id)) await confirmations.cancel(id);
    const state = (await confirmations.get(id))?.state;
    if (state === 'open') return { id, link: links.get(id) };
    if (state === 'accepted' || (state && id === answered)) return { id };

    const asked = await confirmations.ask(account, {
      type: 'payment',
      payee: { name: payee },
      amount: { value: amount, currency },
      reference,
    });
    database
      .prepare('insert or replace into payments (terms, id) values (?, ?)')
      .run(terms, asked.id);
    links.set(asked.id, asked.link);
    return asked;
  }

  return {
    // Calls take turns, so that two with the same terms share one request.
    requestFor(terms, answered) {
      const asking = turn.then(() => findOrAsk(terms, answered));
      turn = asking.catch(() => undefined);
      return asking;
    },
    payOnce(id) {
      const mark = database.prepare(
        'update payments set paid_at = ? where id = ? and paid_at is null',
      );
      // A real tool calls its bank here, with the id as the idempotency key.
      if (mark.run(new Date().toISOString(), id).changes === 1) console.error(`Paid ${id}`);
      return Object(database.prepare('select paid_at from payments where id = ?').get(id)).paid_at;
    },
  };
}

import { throwIfAborted, unlessAborted } from '../protocol/abort.ts';
import { hasCode, TinguinError } from '../protocol/errors.ts';
import type { Confirmation } from './records.ts';
import type { Site } from './site.ts';

/** Another process may be the one that ends the request, so the database is asked. */
const POLL_MS = 250;

export async function wait(
  { ledger }: Site,
  id: string,
  signal: AbortSignal | undefined,
): Promise<Confirmation> {
  for (;;) {
    throwIfAborted(signal);
    if (ledger.isClosed)
      throw new TinguinError('closed', 'These confirmations were closed during the wait.');
    try {
      const entry = await unlessAborted(signal, ledger.entry(id));
      if (!entry) throw new TinguinError('not-found', 'There is no request with this id.');
      if (entry.confirmation.state !== 'open') return entry.confirmation;
    } catch (error) {
      // A wait may last for days, and outlives a database that is away for a while.
      if (!hasCode(error, 'storage-unavailable')) throw error;
    }
    await unlessAborted(signal, new Promise((resolve) => setTimeout(resolve, POLL_MS)));
  }
}

const TIMEOUT_MS = 3000;
/** A `Date` header is only good to a second, and takes time to arrive. */
const TOLERANCE_MS = 5000;

let offset = 0;
let checking: Promise<void> | undefined;

async function measure(): Promise<void> {
  // The random query keeps any cache from answering with an old `Date`.
  const { headers } = await fetch(`./?clock=${crypto.randomUUID()}`, {
    method: 'HEAD',
    cache: 'no-store',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const difference =
    Date.parse(headers.get('Date') ?? '') + 1000 * Number(headers.get('Age')) - Date.now();
  offset = Math.abs(difference) > TOLERANCE_MS ? difference : 0;
}

/** Asks TINGUIN's own host for the time. If it does not answer, the device's clock stands. */
export function checkClock(): Promise<void> {
  return (checking ??= measure()
    .catch(() => undefined)
    .finally(() => (checking = undefined)));
}

/** As `Date.now()`, but corrected if the device's clock was found to be wrong. */
export function now(): number {
  return Date.now() + offset;
}

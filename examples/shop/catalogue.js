/** Prices are in cents, so that no float ever holds money. */
export const BOOKS = [
  { id: 'atlas', title: 'Atlas of Small Islands', about: 'Forty maps, cloth-bound', cents: 4250 },
  { id: 'tides', title: 'A Year of Tides', about: 'Tables and sketches', cents: 1890 },
  { id: 'birds', title: 'Birds That Swim', about: 'A field guide to penguins', cents: 1200 },
];

const PAYEE = { name: 'Example Books', account: 'DE02120300000000202051' };
const INSTRUMENT = 'Demo wallet (no real money)';
const TRIAL_DAYS = 30;
export const MAX_QUANTITY = 9;

/**
 * @param {number} cents
 * @returns {string}
 */
function decimal(cents) {
  return `${Math.trunc(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;
}

/**
 * The page says only how many of each book. Prices come from here.
 *
 * @param {Record<string, unknown>} basket
 * @returns {import('tinguin/verify').Payment | undefined} Undefined for an empty or odd basket.
 */
export function paymentForBasket(basket) {
  const lines = BOOKS.map((book) => ({ ...book, quantity: Number(basket[book.id] ?? 0) })).filter(
    ({ quantity }) => quantity !== 0,
  );
  const isValid = lines.every(
    ({ quantity }) => Number.isInteger(quantity) && quantity > 0 && quantity <= MAX_QUANTITY,
  );
  if (lines.length === 0 || !isValid) return undefined;
  const total = lines.reduce((sum, { cents, quantity }) => sum + cents * quantity, 0);
  return {
    payee: PAYEE,
    amount: { value: decimal(total), currency: 'EUR' },
    items: lines.map(({ title, cents, quantity }) => ({
      label: title,
      quantity,
      amount: decimal(cents * quantity),
    })),
    instrument: INSTRUMENT,
  };
}

/**
 * A subscription with a free trial.
 *
 * @param {string} origin
 * @returns {import('tinguin/verify').Payment}
 */
export function bookClub(origin) {
  const startDate = new Date(Date.now() + TRIAL_DAYS * 86_400_000).toISOString().slice(0, 10);
  return {
    payee: PAYEE,
    amount: { value: '0.00', currency: 'EUR' },
    items: [{ label: `Book club: ${TRIAL_DAYS} days free`, amount: '0.00' }],
    instrument: INSTRUMENT,
    recurring: {
      interval: 'month',
      amount: '9.90',
      startDate,
      untilCancelled: true,
      cancelUrl: `${origin}/#club`,
    },
  };
}

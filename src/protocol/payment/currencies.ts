/**
 * ISO 4217 codes by their number of decimals. `Intl` is no substitute: browsers disagree with the
 * standard and with each other (HUF, IDR, IQD). Metals and funds with no minor unit are left out.
 */
const CODES_BY_DECIMALS = {
  0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF',
  2: `AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BOV BRL BSD BTN BWP BYN
      BZD CAD CDF CHE CHF CHW CNY COP COU CRC CUC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP
      GBP GEL GHS GIP GMD GTQ GYD HKD HNL HTG HUF IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT LAK
      LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NOK
      NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP
      STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN UYU UZS VED VES WST XAD XCD XCG
      YER ZAR ZMW ZWG`,
  3: 'BHD IQD JOD KWD LYD OMR TND',
  4: 'CLF UYW',
};

export const CURRENCY_DECIMALS: ReadonlyMap<string, number> = new Map(
  Object.entries(CODES_BY_DECIMALS).flatMap(([decimals, codes]) =>
    codes.split(/\s+/).map((code) => [code, Number(decimals)] as const),
  ),
);

const WITHOUT_MINOR_UNIT = /^X(AG|AU|B[A-D]|DR|PD|PT|SU|TS|UA|XX)$/;

/** What is wrong with a code that is not in the table, and what to write. */
export function currencyProblem(code: unknown): string {
  const capitals = String(code).trim().toUpperCase();
  if (CURRENCY_DECIMALS.has(capitals)) return `must be three capital letters: write "${capitals}"`;
  return WITHOUT_MINOR_UNIT.test(capitals)
    ? 'must be a currency to which ISO 4217 gives a number of decimals, such as "EUR"'
    : 'must be an ISO 4217 code, such as "EUR"';
}

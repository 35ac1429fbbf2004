import * as v from 'valibot';
import { MAX_SITE_COUNTER } from '../../protocol/limits.ts';
import { canonicalJson } from '../../protocol/receipt.ts';
import { getUnlessDamaged, type UserRecords } from '../records/user-records.ts';

export const privateKeySchema = v.object({
  kty: v.literal('EC'),
  crv: v.literal('P-256'),
  x: v.string(),
  y: v.string(),
  d: v.string(),
});

const counter = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_SITE_COUNTER));
const keyRefSchema = v.union([
  v.object({ root: v.string(), counter }),
  v.object({ jwk: privateKeySchema, counter }),
]);

/** One of a site's keys: derived from a root, or made at random in format 1. */
export type KeyRef = v.InferOutput<typeof keyRefSchema>;

export interface Site {
  origin: string;
  createdAt: string;
  lastUsedAt?: string | undefined;
  /** The first is the one that the site got first. Any others came with backups. */
  keys: [KeyRef, ...KeyRef[]];
  /** The one that signed last. */
  lastKey?: KeyRef | undefined;
  /** The one that sealed sessions follow from, where that is not the first. */
  sessionKey?: KeyRef | undefined;
  /** The highest counter that has signed. Another device may have raised it. */
  highest?: number | undefined;
}

const common = { origin: v.string(), createdAt: v.string(), lastUsedAt: v.optional(v.string()) };

const formatOneSchema = v.pipe(
  v.object({
    ...common,
    key: privateKeySchema,
    otherKeys: v.optional(v.array(privateKeySchema), []),
  }),
  v.transform(({ key, otherKeys, ...rest }): Site => {
    const first = { jwk: key, counter: 0 };
    return {
      ...rest,
      keys: [first, ...otherKeys.map((jwk) => ({ jwk, counter: 0 }))],
      lastKey: first,
    };
  }),
);

export const siteSchema: v.GenericSchema<unknown, Site> = v.union([
  v.object({
    ...common,
    keys: v.tupleWithRest([keyRefSchema], keyRefSchema),
    lastKey: v.optional(keyRefSchema),
    sessionKey: v.optional(keyRefSchema),
    highest: v.optional(counter),
  }),
  formatOneSchema,
]);

export const isSameKey = (a: KeyRef, b: KeyRef): boolean => canonicalJson(a) === canonicalJson(b);

/** Those of `more` that `keys` lacks. */
export const lacking = (keys: readonly KeyRef[], more: readonly KeyRef[]): KeyRef[] =>
  more.filter((key) => !keys.some((own) => isSameKey(own, key)));

/** All forgotten sites share one record, so that no record's id tells of one. */
export const FORGOTTEN_RECORD = 'forgotten';

export const forgottenSchema = v.object({
  sites: v.array(v.object({ origin: v.string(), counter, keys: v.array(keyRefSchema) })),
});

/** The counter of a site's next key, and its forgotten keys that cannot be derived. */
export type Forgotten = v.InferOutput<typeof forgottenSchema>['sites'][number];

export async function listForgotten(records: UserRecords): Promise<Forgotten[]> {
  return (await getUnlessDamaged(records, FORGOTTEN_RECORD, forgottenSchema))?.sites ?? [];
}

export async function readForgotten(records: UserRecords, origin: string): Promise<Forgotten> {
  return (
    (await listForgotten(records)).find((each) => each.origin === origin) ?? {
      origin,
      counter: 0,
      keys: [],
    }
  );
}

/** It lowers no counter, and drops no key. */
export async function addForgotten(
  records: UserRecords,
  { origin, counter, keys }: Forgotten,
): Promise<void> {
  const own = await readForgotten(records, origin);
  const others = (await listForgotten(records)).filter((each) => each.origin !== origin);
  const stored = lacking(own.keys, keys).filter((key) => 'jwk' in key);
  const merged = {
    origin,
    counter: Math.max(counter, own.counter),
    keys: [...own.keys, ...stored],
  };
  await records.set(FORGOTTEN_RECORD, { sites: [...others, merged] });
}

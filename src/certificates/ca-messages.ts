// What a certificate authority and its clients send each other. Both sides parse with these.
import * as v from 'valibot';
import { utf8, type Bytes } from '../protocol/bytes.ts';
import { fields, oneOf } from '../protocol/schema.ts';
import { viewsSchema } from '../protocol/views.ts';
import { REASONS } from './x509/issue.ts';
import { SCOPES, STATUSES, TYPES } from './x509/profile.ts';

export const TEMPLATE_KINDS = ['person', 'site'] as const;
export type TemplateKind = (typeof TEMPLATE_KINDS)[number];

const serialNo = v.pipe(
  v.string('must be a string'),
  v.regex(/^[\da-f]{1,42}$/, 'must be a serial number'),
);
const time = v.pipe(
  v.string('must be a string'),
  v.check(
    (text) => /^\d{4}-/.test(text) && !Number.isNaN(Date.parse(text)),
    'must be an ISO 8601 time',
  ),
);
const answers = v.record(v.string(), v.string('must be a string'), 'must be an object');

export const templateSchema = v.object({
  serialNo,
  kind: v.picklist(TEMPLATE_KINDS),
  title: v.string(),
  views: viewsSchema,
});
export type Template = v.InferOutput<typeof templateSchema>;

export const filledTemplateSchema = fields({
  fields: answers,
  request: v.string('must be a PKCS#10 request as PEM'),
});

export const registrationSchema = v.object({
  serialNo,
  kind: v.string(),
  state: v.picklist(['pending', 'approved', 'rejected', 'revoked']),
  fields: answers,
  keyId: v.string(),
  // The strongest status that its certificates may have.
  status: v.optional(v.picklist(STATUSES)),
  // A message from the authority's operator.
  note: v.optional(v.string()),
  createdAt: time,
});
export type CaRegistration = v.InferOutput<typeof registrationSchema>;

export const wishSchema = fields({
  scope: v.optional(oneOf(SCOPES)),
  type: v.optional(oneOf(TYPES)),
  status: v.optional(oneOf(STATUSES)),
  notBefore: v.optional(time),
  notAfter: v.optional(time),
});
/** What a holder asks of a new certificate. The authority's policy fills in the rest. */
export type Wish = v.InferOutput<typeof wishSchema>;

export const changeSchema = fields({ notAfter: v.optional(time), fields: v.optional(answers) });
/** A new end, other names, or both. With neither, it is a renewal for the usual time. */
export type Change = v.InferOutput<typeof changeSchema>;

export const revocationSchema = fields({ reason: v.optional(oneOf(REASONS)) });

export const decisionSchema = fields({
  status: v.optional(oneOf(STATUSES)),
  note: v.optional(
    v.pipe(v.string('must be a string'), v.maxLength(500, 'is over 500 characters')),
  ),
});
export type Decision = v.InferOutput<typeof decisionSchema>;

export const changeStateSchema = v.object({
  id: v.string(),
  state: v.picklist(['accepted', 'on-hold', 'rejected']),
  /** The new certificate and its chain. */
  pem: v.optional(v.string()),
  note: v.optional(v.string()),
});
export type ChangeState = v.InferOutput<typeof changeStateSchema>;

export const issuedSchema = v.object({ pem: v.string(), revokedAt: v.optional(time) });
export type Issued = v.InferOutput<typeof issuedSchema>;

/** What waits for the operator, and the latest decisions. */
export const deskSchema = v.object({
  registrations: v.array(registrationSchema),
  changes: v.array(v.object({ id: v.string(), serialNo, from: answers, change: changeSchema })),
  log: v.array(
    v.object({
      at: time,
      actor: v.string(),
      action: v.string(),
      target: v.string(),
      detail: v.string(),
    }),
  ),
});
export type Desk = v.InferOutput<typeof deskSchema>;

/** What a key's holder signs for one call. It names the authority, so it is of no use at another. */
export function holderProof(call: {
  caFingerprint: string;
  method: string;
  path: string;
  time: string;
  body: string;
}): Bytes {
  return utf8(
    ['tinguin-ca/1', call.caFingerprint, `${call.method} ${call.path}`, call.time, call.body].join(
      '\n',
    ),
  );
}

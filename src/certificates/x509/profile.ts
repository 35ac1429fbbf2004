// What SEMPER says of a certificate, and how X.509 carries it.

export const SCOPES = ['signature', 'encryption'] as const;
/** `key` names the holder, `attribute` only their organization and title, and `hybrid` both. */
export const TYPES = ['key', 'attribute', 'hybrid'] as const;
/** How the names were checked, the weakest first: by no one, by the operator, or in person. */
export const STATUSES = ['point-and-click', 'electronic', 'notary'] as const;

export type Scope = (typeof SCOPES)[number];
export type CertificateType = (typeof TYPES)[number];
export type Status = (typeof STATUSES)[number];

/** Under the arc that is open to anyone with a GUID. */
const ARC = '1.2.840.113556.1.8000.2554.41729.18230.52114.19077.40961.7412093.5209871';

export const typePolicy = (type: CertificateType): string => `${ARC}.1.${TYPES.indexOf(type) + 1}`;
export const statusPolicy = (status: Status): string => `${ARC}.2.${STATUSES.indexOf(status) + 1}`;

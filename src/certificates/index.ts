export { fetchCrl } from './ca-client.ts';
export type { Template } from './ca-messages.ts';
export type { Authority, Registration } from './certificate-store.ts';
export { CertificateMan, createCertificateMan } from './certificateman.ts';
export { certifiedBy } from './certified-by.ts';
export type { CertificatePrompts } from './parts.ts';
export { validateChain } from './validate-chain.ts';
export { readCertificates, type Certificate } from './x509/certificate.ts';
export { TinguinError } from '../protocol/errors.ts';

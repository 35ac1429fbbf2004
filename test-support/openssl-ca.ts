import { workbench } from './programs.ts';

/** Certificates and CRLs that OpenSSL makes. Each is kept as `NAME.pem`, with its key in `NAME.key`. */
export function opensslCa() {
  const bench = workbench();
  const { run, write } = bench;
  return {
    ...bench,
    /** Without `by`, it signs itself. */
    certify: (name, { by = '', subject = `/CN=${name}`, extensions = [], more = '' } = {}) =>
      run(
        `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key -subj '${subject}' ${by && `-CA ${by}.pem -CAkey ${by}.key`} ${extensions.map((each) => `-addext '${each}'`).join(' ')} ${more} | tee ${name}.pem`,
      ),
    /** `revoked` holds serial numbers in hex, and `extensions` lines of OpenSSL's configuration. */
    crl(by, { revoked = [], extensions = '' } = {}) {
      const row = (serial) =>
        `R\t490101000000Z\t200101000000Z\t${serial}\tunknown\t/CN=${serial}\n`;
      write('index', revoked.map(row).join(''));
      write(
        'ca.cnf',
        `[ca]\ndatabase=index\ndefault_md=sha256\n[more]\nauthorityKeyIdentifier=keyid\n${extensions}\n`,
      );
      return run(
        `openssl ca -config ca.cnf -name ca -gencrl -crlexts more -crldays 2 -cert ${by}.pem -keyfile ${by}.key | openssl crl -outform DER`,
      );
    },
  };
}

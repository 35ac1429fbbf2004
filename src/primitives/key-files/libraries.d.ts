// The parts that TINGUIN uses of two libraries that come without types.

declare module 'bcrypt-pbkdf' {
  const bcrypt: {
    /** Fills `key`, and returns 0 unless an argument is out of range. */
    pbkdf(
      password: Uint8Array,
      passwordLength: number,
      salt: Uint8Array,
      saltLength: number,
      key: Uint8Array,
      keyLength: number,
      rounds: number,
    ): number;
  };
  export default bcrypt;
}

declare module 'node-forge/lib/forge.js' {
  export interface ByteBuffer {
    /** One character for each byte. */
    getBytes(): string;
  }
  export interface Digest {
    digestLength: number;
  }
  const forge: {
    util: { createBuffer(bytes: string): ByteBuffer };
    md: Record<'sha1' | 'sha256' | 'sha384' | 'sha512', { create(): Digest }>;
    pbe: {
      generatePkcs12Key(
        password: string | null,
        salt: ByteBuffer,
        purpose: number,
        rounds: number,
        length: number,
        digest: Digest,
      ): ByteBuffer;
    };
    rc2: {
      createDecryptionCipher(
        key: ByteBuffer,
        bits: number,
      ): {
        start(iv: ByteBuffer): void;
        update(input: ByteBuffer): void;
        finish(): boolean;
        output: ByteBuffer;
      };
    };
  };
  export default forge;
}

declare module 'node-forge/lib/*';

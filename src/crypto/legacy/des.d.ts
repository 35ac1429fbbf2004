declare module 'des.js' {
  interface Cipher {
    update(data: ArrayLike<number>): number[];
    final(): number[];
  }
  interface Kind {
    create(options: {
      type: 'encrypt' | 'decrypt';
      key: ArrayLike<number>;
      iv?: ArrayLike<number>;
    }): Cipher;
  }
  const des: { DES: Kind; EDE: Kind; CBC: { instantiate(kind: Kind): Kind } };
  export default des;
}

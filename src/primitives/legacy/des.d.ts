declare module 'des.js' {
  interface Kind {
    create(options: { type: 'encrypt' | 'decrypt'; key: ArrayLike<number>; padding: false }): {
      final(data: ArrayLike<number>): number[];
    };
  }
  const des: { DES: Kind; EDE: Kind };
  export default des;
}

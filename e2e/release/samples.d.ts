// What the manual's samples take for granted.
declare const account: {
  key?: import('tinguin/verify').ReceiptKey;
  keys: import('tinguin/verify').ReceiptKey[];
  sessionKey?: string;
};
declare const amount: import('tinguin/verify').Payment['amount'];
declare const payee: import('tinguin/verify').Payment['payee'];
declare const request: import('tinguin/verify').TinguinRequest;
declare const views: import('tinguin/verify').ViewSpec[];
declare const button: HTMLButtonElement, element: HTMLElement;
declare const caPem: string, certificatePem: string, serverKeyPem: string;
declare const html: string, receipt: string, tinguinUrl: string, title: string;
declare function send(receipt: string): Promise<void>;
declare function orderFor(answers: object): typeof request;
declare const confirmations: import('tinguin/server').Confirmations;

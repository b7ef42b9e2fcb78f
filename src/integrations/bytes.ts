/** Bytes that `fetch` takes as a body. TypeScript before 5.7 cannot spell `Uint8Array<ArrayBuffer>`. */
export type Bytes = ReturnType<Uint8Array['slice']>;

export { createMessages } from './messages.js';
export { decodeLines, safeDecodeLines } from './decode-lines.js';
export { encodeLines } from './encode-lines.js';

export type { MessageAttributes } from './attributes.js';
export type { DecodeLinesOptions, LineResult } from './decode-lines.js';
export type { MessageHeaders } from './headers.js';
export type {
  DecodedMessage,
  EncodedMessage,
  MessageFailure,
  Messages,
  MessagesOptions,
  ReceivedMessage,
} from './messages.js';

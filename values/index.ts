export * from './assert.js';
export * from './errors.js';
export * from './logger.js';
export { type Codec, NO_BYTES } from './protobuf.js';

export { isOutOfSpace } from './disk/disk-error.js';
export * from './disk/disk.js';
export * from './disk/file-disk.js';
export * from './disk/memory-disk.js';
export * from './group-log.js';
export * from './format/log-error.js';
export * from './open-log.js';

export { isOutOfSpace } from './disk/disk-error.js';
export * from './disk/disk.js';
export * from './disk/file-disk.js';
export * from './disk/memory-disk.js';
export * from './group-log.js';

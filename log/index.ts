export * from './disk/disk.js';
export * from './group-log.js';

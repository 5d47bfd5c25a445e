export * from './metadata/generated/table.js';

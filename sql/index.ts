export type * from './session/session-interface.js';

export { Membership, Position } from './generated/position.js';
export * from './host/environment.js';
export { type Envelope, Packet } from './host/generated/packet.js';
export * from './host/group.js';
export * from './host/host-interface.js';
export { createRaftHost } from './host/raft-host.js';
export * from './simulation/process-clock.js';
export * from './simulation/simulated-clock.js';

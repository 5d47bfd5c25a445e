import { createHmac, timingSafeEqual } from 'node:crypto';
import { NO_BYTES } from '../../values/index.js';
import { parseAddress } from './address.js';
import { HandshakeFrame, type Hello, type Lane, type Proof } from './generated/frames.js';
import type { Connection } from './network.js';

export const PROTOCOL_VERSION = 1;
export const NONCE_BYTES = 32;

/** Who this node is. */
export interface Credentials {
  readonly clusterName: string;
  /** Empty until the node has found its cluster. */
  readonly clusterId: string;
  readonly node: string;
  readonly address: string;
  readonly secret: string | undefined;
}

export interface HandshakeOptions {
  readonly credentials: Credentials;
  readonly nonce: Uint8Array;
  /** Set at the end that dials. */
  readonly dial?: { readonly lane: Lane; readonly expectedNode: string } | undefined;
  /** What to tell a peer on the discovery lane. */
  readonly greeting: () => Uint8Array;
  /** One end has turned the other away, which an operator should hear about. */
  readonly onRejection: (reason: string, peer: Hello | undefined) => void;
}

/**
 * The four frames that open a connection. Each proof signs both hellos, whose nonces are the
 * challenges. The dialer proves itself first, so a stranger gets no signature by connecting.
 *
 *     dialer:    hello           proof
 *     acceptor:          hello           proof
 */
export class Handshake {
  readonly #options: HandshakeOptions;
  readonly #hellos: Uint8Array[] = [];
  #peer: Hello | undefined;

  constructor(options: HandshakeOptions) {
    this.#options = options;
  }

  start(connection: Connection): void {
    const { dial } = this.#options;
    if (dial) this.#sayHello(connection, dial.lane, dial.expectedNode);
  }

  /** Gives the result after the last frame. Throws if the connection must close. */
  receive(
    bytes: Uint8Array,
    connection: Connection,
  ): { peer: Hello; greeting: Uint8Array } | undefined {
    const frame = HandshakeFrame.decode(bytes);
    const { dial } = this.#options;
    if (frame.kind === 'rejection') return this.#fail(frame.reason);
    if (frame.kind === 'hello' && this.#peer === undefined) {
      this.#peer = frame;
      this.#hellos.push(bytes);
      this.#rejectIf(this.#objectionTo(frame, connection), connection);
      if (dial) this.#prove(connection, 'dialer');
      else this.#sayHello(connection, frame.lane, frame.node);
      return undefined;
    }
    if (frame.kind !== 'proof' || this.#peer === undefined) throw new Error('a broken handshake');
    this.#rejectIf(this.#objectionToProof(frame, dial ? 'acceptor' : 'dialer'), connection);
    if (!dial) this.#prove(connection, 'acceptor');
    return { peer: this.#peer, greeting: frame.greeting };
  }

  #sayHello(connection: Connection, lane: Lane, expectedNode: string): void {
    const { clusterName, clusterId, node, address } = this.#options.credentials;
    const hello = HandshakeFrame.encode({
      ...{ kind: 'hello', oldestVersion: PROTOCOL_VERSION, newestVersion: PROTOCOL_VERSION },
      ...{ clusterName, clusterId, node, address, lane, expectedNode, nonce: this.#options.nonce },
    });
    this.#hellos.push(hello);
    connection.send(hello);
  }

  #prove(connection: Connection, role: Role): void {
    const greeting = this.#peer?.lane === 'discovery' ? this.#options.greeting() : NO_BYTES;
    connection.send(
      HandshakeFrame.encode({ kind: 'proof', signature: this.#sign(role), greeting }),
    );
  }

  #sign(role: Role): Uint8Array {
    const { secret } = this.#options.credentials;
    if (secret === undefined) return NO_BYTES;
    const [first, second] = this.#hellos;
    const hmac = createHmac('sha256', secret).update(`${role} ${first!.length} `);
    return hmac.update(first!).update(second!).digest();
  }

  #objectionToProof({ signature }: Proof, role: Role): string | undefined {
    const expected = this.#sign(role);
    const matches = signature.length === expected.length && timingSafeEqual(signature, expected);
    return matches ? undefined : 'the nodes do not have the same cluster.secret';
  }

  #objectionTo(peer: Hello, connection: Connection): string | undefined {
    const own = this.#options.credentials;
    if (peer.oldestVersion > PROTOCOL_VERSION || peer.newestVersion < PROTOCOL_VERSION) {
      const theirs = `${peer.oldestVersion} to ${peer.newestVersion}`;
      return `one node speaks protocol version ${PROTOCOL_VERSION}, and the other ${theirs}`;
    }
    if (own.secret === undefined && !connection.loopback) {
      return 'nodes that are not on loopback need a cluster.secret';
    }
    if (peer.clusterName !== own.clusterName) return 'the nodes do not have the same cluster.name';
    if (peer.clusterId !== own.clusterId && peer.clusterId !== '' && own.clusterId !== '') {
      return (
        'the nodes belong to different clusters. To move a node to another cluster, ' +
        'start it with an empty data folder'
      );
    }
    if (parseAddress(peer.address) === undefined) return 'a node has no valid address';
    // These two pass by themselves, as nodes start and move, so nobody is told.
    if (peer.expectedNode !== '' && peer.expectedNode !== own.node) {
      throw new Error('another node was expected at this address');
    }
    if (peer.lane !== 'discovery' && (peer.clusterId === '' || own.clusterId === '')) {
      throw new Error('a node has not found its cluster yet');
    }
    return undefined;
  }

  #rejectIf(reason: string | undefined, connection: Connection): void {
    if (reason === undefined) return;
    connection.send(HandshakeFrame.encode({ kind: 'rejection', reason }));
    this.#fail(reason);
  }

  #fail(reason: string): never {
    this.#options.onRejection(reason, this.#peer);
    throw new Error(reason);
  }
}

type Role = 'dialer' | 'acceptor';

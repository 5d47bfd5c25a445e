/** The unit that a disk writes whole or not at all. */
const SECTOR_BYTES = 512;

type Change =
  | { readonly kind: 'write'; readonly position: number; readonly bytes: Uint8Array }
  | { readonly kind: 'truncate'; readonly size: number };

/** A growable run of bytes, which are zero until written. */
class Contents {
  size = 0;
  bytes = new Uint8Array(0);

  resize(size: number): void {
    if (size > this.bytes.length) {
      const larger = new Uint8Array(Math.max(size, 2 * this.bytes.length));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.fill(0, size, this.size);
    this.size = size;
  }

  apply(change: Change): void {
    if (change.kind === 'truncate') {
      this.resize(change.size);
      return;
    }
    this.resize(Math.max(this.size, change.position + change.bytes.length));
    this.bytes.set(change.bytes, change.position);
  }
}

/** A file of a `MemoryDisk`: what reads see, what is on the medium, and the changes in between. */
export class MemoryFile {
  readonly #cached = new Contents();
  readonly #durable = new Contents();
  readonly #unsynced: Change[] = [];
  #changeCount = 0;

  get size(): number {
    return this.#cached.size;
  }

  /** Counts all changes ever made. A sync covers only those made before it began. */
  get changeCount(): number {
    return this.#changeCount;
  }

  read(position: number, length: number): Uint8Array {
    return this.#cached.bytes.slice(position, Math.min(position + length, this.size));
  }

  change(change: Change): void {
    this.#cached.apply(change);
    this.#unsynced.push(change);
    this.#changeCount++;
  }

  sync(changeCount: number): void {
    const later = this.#changeCount - changeCount;
    for (const change of this.#unsynced.splice(0, this.#unsynced.length - later)) {
      this.#durable.apply(change);
    }
  }

  /**
   * Lets some of the unsynced changes reach the medium and forgets the rest. Reads still see them
   * all, as on Linux, which marks pages clean when it fails to write them.
   */
  dropUnsynced(random: () => number): void {
    const fate = random();
    const survival = fate < 0.25 ? 0 : fate < 0.5 ? 1 : random();
    for (const change of this.#unsynced.splice(0)) {
      if (change.kind === 'write') this.#tear(change.position, change.bytes, survival, random);
      else if (random() < survival) this.#durable.apply(change);
    }
  }

  losePower(random: () => number): void {
    this.dropUnsynced(random);
    this.#cached.resize(this.#durable.size);
    this.#cached.bytes.set(this.#durable.bytes.subarray(0, this.#durable.size));
  }

  flipByte(position: number, mask: number): void {
    for (const { bytes, size } of [this.#cached, this.#durable]) {
      if (position < size) bytes[position] = bytes[position]! ^ mask;
    }
  }

  /** A lost sector keeps its old bytes. Where the file had none, it may grow by zeros or garbage. */
  #tear(position: number, bytes: Uint8Array, survival: number, random: () => number): void {
    const end = position + bytes.length;
    const grows = survival > 0 && random() < 0.5;
    const leavesGarbage = random() < 0.5;
    for (let from = position, to; from < end; from = to) {
      to = Math.min(end, from - (from % SECTOR_BYTES) + SECTOR_BYTES);
      if (random() < survival) {
        const sector = bytes.subarray(from - position, to - position);
        this.#durable.apply({ kind: 'write', position: from, bytes: sector });
      } else if (grows && to > this.#durable.size) {
        const hole = Math.max(from, this.#durable.size);
        this.#durable.resize(to);
        for (let at = hole; leavesGarbage && at < to; at++)
          this.#durable.bytes[at] = random() * 256;
      }
    }
  }
}

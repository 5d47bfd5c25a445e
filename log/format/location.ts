export interface Location {
  readonly file: number;
  readonly offset: number;
}

export function compareLocations(a: Location, b: Location): number {
  return a.file - b.file || a.offset - b.offset;
}

/**
 * Ties bytes to their place in one log. Checksums start from it, so a frame or record is valid
 * nowhere else: not inside an entry, and not in a stale block that a crash exposes.
 */
export function placeStamp(salt: number, { file, offset }: Location): number {
  return (salt ^ Math.imul(file, 0x9e3779b1) ^ offset) >>> 0;
}

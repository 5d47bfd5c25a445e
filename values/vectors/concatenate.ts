import type { Value } from '../types/value.js';
import { pruneDictionary, pruneList } from './reshape.js';
import {
  type Batch,
  type DictionaryVector,
  type ListVector,
  newCodes,
  type NullMask,
  valueAt,
  type Vector,
  vectorLength,
} from './vector.js';

type OfKind<Kind> = Extract<Vector, { kind: Kind }>;

/** The rows of all the parts, which hold values of one type in any layouts. */
export function concatenateVectors(parts: readonly Vector[]): Vector {
  if (parts.length === 1) return parts[0]!;
  const length = parts.reduce((sum, part) => sum + vectorLength(part), 0);
  const kind = commonKind(parts);
  switch (kind) {
    case 'boolean':
      return { kind, values: fill(new Uint8Array(length), parts), nulls: nulls(parts, length) };
    case 'int32':
      return { kind, values: fill(new Int32Array(length), parts), nulls: nulls(parts, length) };
    case 'float64':
      return { kind, values: fill(new Float64Array(length), parts), nulls: nulls(parts, length) };
    case 'int64':
      return { kind, values: wideValues(parts, length), nulls: nulls(parts, length) };
    case 'list':
      return concatenateLists(parts, length);
    case 'dictionary':
      return concatenateDictionaries(parts as DictionaryVector[], length);
    case 'plain':
      return { kind, values: plainValues(parts) };
  }
}

export function concatenateBatches(batches: readonly Batch[], columnCount: number): Batch {
  return {
    rowCount: batches.reduce((sum, batch) => sum + batch.rowCount, 0),
    vectors: Array.from({ length: columnCount }, (_, column) =>
      concatenateVectors(batches.map((batch) => batch.vectors[column]!)),
    ),
  };
}

/** How a column that some rows predate appears. It fits any layout. */
function isAllNull(vector: Vector): boolean {
  return vector.kind === 'dictionary' && vector.entries.every((entry) => entry === null);
}

function commonKind(parts: readonly Vector[]): Vector['kind'] {
  const kinds = new Set(parts.filter((part) => !isAllNull(part)).map((part) => part.kind));
  if (kinds.size <= 1) return [...kinds][0] ?? 'dictionary';
  kinds.delete('int32');
  if (kinds.size === 1 && kinds.has('float64')) return 'float64';
  kinds.delete('float64');
  return kinds.size === 1 && kinds.has('int64') ? 'int64' : 'plain';
}

function forEachPart(parts: readonly Vector[], visit: (part: Vector, start: number) => void): void {
  let start = 0;
  for (const part of parts) {
    visit(part, start);
    start += vectorLength(part);
  }
}

function fill<Target extends Uint8Array | Int32Array | Float64Array>(
  target: Target,
  parts: readonly Vector[],
): Target {
  forEachPart(parts, (part, start) => {
    if (part.kind !== 'dictionary') target.set((part as OfKind<'float64'>).values, start);
  });
  return target;
}

function wideValues(parts: readonly Vector[], length: number): BigInt64Array {
  const target = new BigInt64Array(length);
  forEachPart(parts, (part, start) => {
    if (part.kind === 'int64') target.set(part.values, start);
    else if (part.kind === 'float64' || part.kind === 'int32') {
      part.values.forEach((value, row) => (target[start + row] = BigInt(value)));
    }
  });
  return target;
}

function nulls(parts: readonly Vector[], length: number): NullMask {
  let mask: NullMask;
  forEachPart(parts, (part, start) => {
    if (vectorLength(part) === 0) return;
    if (part.kind === 'dictionary') {
      (mask ??= new Uint8Array(length)).fill(1, start, start + part.codes.length);
    } else if (part.kind !== 'plain' && part.nulls) {
      (mask ??= new Uint8Array(length)).set(part.nulls, start);
    }
  });
  return mask;
}

function concatenateLists(parts: readonly Vector[], length: number): ListVector {
  const offsets = new Uint32Array(length + 1);
  const elements: Vector[] = [];
  forEachPart(parts, (part, start) => {
    const base = offsets[start]!;
    if (part.kind === 'list') {
      const list = pruneList(part);
      list.offsets.forEach((offset, row) => (offsets[start + row] = base + offset));
      elements.push(list.elements);
    } else {
      offsets.fill(base, start, start + vectorLength(part) + 1);
    }
  });
  return {
    kind: 'list',
    offsets,
    elements: concatenateVectors(elements),
    nulls: nulls(parts, length),
  };
}

function concatenateDictionaries(parts: readonly DictionaryVector[], length: number): Vector {
  const codes = newCodes(length, length);
  const entries: Value[] = [];
  const known = new Map<Value, number>();
  const codeOf = (entry: Value): number => {
    let code = entry === 0 ? undefined : known.get(entry);
    if (code === undefined) known.set(entry, (code = entries.push(entry) - 1));
    return code;
  };
  let next = 0;
  for (const part of parts.map(pruneDictionary)) {
    const renumbered = part.entries.map(codeOf);
    for (const code of part.codes) codes[next++] = renumbered[code]!;
  }
  return { kind: 'dictionary', codes, entries };
}

function plainValues(parts: readonly Vector[]): Value[] {
  const values: Value[] = [];
  for (const part of parts) {
    const length = vectorLength(part);
    for (let row = 0; row < length; row++) values.push(valueAt(part, row));
  }
  return values;
}

import {
  type Batch,
  batchBytes,
  concatenateBatches,
  type RowList,
  type Vector,
} from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { columnsOf, type Expression } from '../../planner/expression.js';
import { joinKeysOf } from '../../planner/join-keys.js';
import { outputsOf } from '../../planner/plan-tree.js';
import type { Join } from '../../planner/plan.js';
import { batchOf, type Chunk, CHUNK_ROWS, chunkOf, selectedCount } from '../chunk.js';
import type { Environment } from '../compiler/environment.js';
import { Kernel } from '../compiler/kernel.js';
import { keyLayoutOf } from './key-layout.js';
import { KeyTable } from './key-table.js';
import { type LookupMode, writeKeyLookup } from './write-key-lookup.js';

interface Lookup {
  readonly table: KeyTable;
  /** Receives the key's number for each selected row in turn. */
  readonly numbers: Int32Array;
}

/** Rows of the two sides whose keys are equal, by position. */
export interface Pairs {
  readonly leftRows: RowList;
  readonly rightRows: RowList;
}

export const joinProgramOf = memoize((plan: Join) => {
  const keys = joinKeysOf(plan);
  const layout = keyLayoutOf(keys.leftKeys.map(({ type }) => type));
  const kernel = (inputs: readonly Expression[], mode: LookupMode) =>
    new Kernel<Lookup, undefined>(columnsOf(inputs), (writer) => {
      const numbers = writer.hoist('state.numbers');
      writer.line(`${numbers}[index] = ${writeKeyLookup(writer, inputs, layout, mode)};`);
    });
  return {
    ...keys,
    layout,
    leftColumns: outputsOf(plan.left),
    rightColumns: outputsOf(plan.right),
    add: kernel(keys.rightKeys, 'add'),
    find: kernel(keys.leftKeys, 'find'),
  };
});

/** The right side of a join, by key. Without keys every row is a candidate for every other. */
export class JoinTable {
  readonly batches: Batch[] = [];
  rowCount = 0;
  readonly #plan: Join;
  readonly #table: KeyTable;
  readonly #add: (chunk: Chunk, lookup: Lookup) => undefined;
  readonly #find: (chunk: Chunk, lookup: Lookup) => undefined;
  readonly #numbers: Int32Array[] = [];
  #rowBytes = 0;
  #rows: Chunk | undefined;
  /** The first row of each key, and each row's next; -1 ends a chain. */
  #first = new Int32Array(0);
  #next = new Int32Array(0);

  constructor(plan: Join, environment: Environment) {
    const { layout, add, find } = joinProgramOf(plan);
    this.#plan = plan;
    this.#table = new KeyTable(layout);
    this.#add = add.bind(environment);
    this.#find = find.bind(environment);
  }

  /** Sealing copies the rows, and adds three integers for each. */
  get bytes(): number {
    return this.#table.bytes + this.#rowBytes * 2 + this.rowCount * 12;
  }

  get keyCount(): number {
    return this.#table.count;
  }

  add(chunk: Chunk): void {
    const numbers = new Int32Array(selectedCount(chunk));
    this.#table.reserve(numbers.length);
    this.#add(chunk, { table: this.#table, numbers });
    const batch = batchOf(chunk, joinProgramOf(this.#plan).rightColumns);
    this.#numbers.push(numbers);
    this.batches.push(batch);
    this.#rowBytes += batchBytes(batch);
    this.rowCount += batch.rowCount;
  }

  /** Ends the adding. */
  seal(): void {
    const { rightColumns } = joinProgramOf(this.#plan);
    this.#rows = chunkOf(
      concatenateBatches(this.batches.splice(0), rightColumns.length),
      rightColumns,
    );
    const first = (this.#first = new Int32Array(this.#table.count).fill(-1));
    const next = (this.#next = new Int32Array(this.rowCount));
    let row = this.rowCount;
    for (const numbers of this.#numbers.splice(0).reverse()) {
      for (let index = numbers.length - 1; index >= 0; index--) {
        next[--row] = first[numbers[index]!]!;
        first[numbers[index]!] = row;
      }
    }
  }

  column(id: number): Vector {
    return this.#rows!.column(id);
  }

  /** A left row for which `settled` is set needs no more pairs. */
  *pairs(left: Chunk, settled?: Uint8Array): Iterable<Pairs> {
    const numbers = new Int32Array(selectedCount(left));
    this.#find(left, { table: this.#table, numbers });
    const cursor = { index: 0, rightRow: -1 };
    // Most joins find at most one partner for a row, so the first pairs need no more room.
    for (let room = numbers.length; cursor.index < numbers.length; room = CHUNK_ROWS) {
      const pairs = this.#nextPairs(left.selection, numbers, cursor, room, settled);
      if (pairs.leftRows.length > 0) yield pairs;
    }
  }

  #nextPairs(
    selection: RowList | undefined,
    numbers: Int32Array,
    cursor: { index: number; rightRow: number },
    room: number,
    settled: Uint8Array | undefined,
  ): Pairs {
    const leftRows = new Uint32Array(room);
    const rightRows = new Uint32Array(room);
    let { index, rightRow } = cursor;
    let count = 0;
    while (index < numbers.length && count < room) {
      const leftRow = selection ? selection[index]! : index;
      if (rightRow < 0 && numbers[index]! >= 0) rightRow = this.#first[numbers[index]!]!;
      if (settled?.[leftRow]) rightRow = -1;
      for (; rightRow >= 0 && count < room; rightRow = this.#next[rightRow]!) {
        leftRows[count] = leftRow;
        rightRows[count++] = rightRow;
      }
      if (rightRow < 0) index++;
    }
    cursor.index = index;
    cursor.rightRow = rightRow;
    return { leftRows: leftRows.subarray(0, count), rightRows: rightRows.subarray(0, count) };
  }
}

import {
  describeValue,
  isValueArray,
  isValueObject,
  parseJson,
  SqlError,
  type Value,
  type ValueObject,
} from '../../../../values/index.js';
import { asBuffer } from '../bytes/byte-stream.js';
import { type CellColumn, type Cells, encodingCheck, type Reject } from './cells.js';
import type { JsonLayout } from './json-layout.js';
import { JsonValueScanner } from './json-scanner.js';
import { LineScanner, type Passage, type Scanner } from './scanner.js';
import { type Target, TargetNames, type Targets } from './targets.js';

/** Every column takes room in every row, so rows whose keys all differ must not go on for long. */
const MAX_NEW_COLUMNS = 1000;

export function jsonScanner(passage: Passage, { framing }: JsonLayout): Scanner {
  return framing === 'lines' ? new LineScanner(passage) : new JsonValueScanner(passage);
}

export function jsonCells(
  passage: Passage,
  layout: JsonLayout,
  targets: Targets,
  reject: Reject,
): Cells {
  const scanner = jsonScanner(passage, layout);
  const checkEncoding = encodingCheck(passage.bytes, scanner);
  const buffer = asBuffer(passage.bytes);
  const rows = new JsonRows(targets);
  while (scanner.next()) {
    const text = buffer.toString('utf8', scanner.start, scanner.position).trim();
    if (text === '' || (text === ']' && layout.framing === 'array')) continue;
    try {
      checkEncoding();
      rows.add(parseJson(text.endsWith(',') ? text.slice(0, -1) : text), scanner.line);
    } catch (error) {
      reject(scanner.line, error);
    }
  }
  return rows;
}

/** Turns objects, and arrays of the columns in their order, into columns. */
class JsonRows implements Cells {
  readonly lines: number[] = [];
  readonly columns: CellColumn[] = [];
  readonly #targets: Targets;
  readonly #names: TargetNames;
  /** Listed columns that lie inside objects. */
  readonly #nested: readonly Target[];
  readonly #byLabel = new Map<string, CellColumn>();
  /** Null for a key that is left out. */
  readonly #byKey = new Map<string, CellColumn | null>();

  constructor(targets: Targets) {
    this.#targets = targets;
    // Where a key may start a column, one that differs in case does so, as in an INSERT.
    this.#names = new TargetNames(targets, targets.others === 'add' ? 'exact' : 'loose');
    this.#nested = targets.positional.filter(({ path }) => path.length > 1);
  }

  add(record: Value, line: number): void {
    try {
      if (isValueObject(record)) this.#addObject(record);
      else this.#addArray(record);
    } catch (error) {
      for (const { cells } of this.columns) cells.splice(this.lines.length);
      throw error;
    }
    this.lines.push(line);
  }

  #addObject(object: ValueObject): void {
    for (const key in object) {
      let column = this.#byKey.get(key);
      if (column === undefined) {
        const target = this.#names.resolve(key);
        this.#byKey.set(key, (column = target ? this.#columnOf(target) : null));
      }
      if (column) this.#set(column, object[key]);
    }
    for (const target of this.#nested) {
      const value = target.path.reduce(keyOf, object);
      if (value !== undefined) this.#set(this.#columnOf(target), value);
    }
  }

  #addArray(record: Value): void {
    const { positional } = this.#targets;
    if (!isValueArray(record) || record.length !== positional.length) {
      throw new SqlError(
        'badFile',
        `Expected an object, or an array of ${positional.length} values, but found \`${describeValue(record)}\``,
      );
    }
    positional.forEach((target, index) => this.#set(this.#columnOf(target), record[index]));
  }

  #set({ target, cells }: CellColumn, value: Value | undefined): void {
    const row = this.lines.length;
    if (cells.length > row)
      throw new SqlError('badFile', `Two keys name the column ${target.label}`);
    while (cells.length < row) cells.push(undefined);
    cells.push(value);
  }

  #columnOf(target: Target): CellColumn {
    let column = this.#byLabel.get(target.label);
    if (column) return column;
    if (this.columns.length >= this.#targets.named.length + MAX_NEW_COLUMNS)
      throw new SqlError('limitExceeded', `The file has more than ${MAX_NEW_COLUMNS} new columns`);
    this.#byLabel.set(target.label, (column = { target, cells: [] }));
    this.columns.push(column);
    return column;
  }
}

function keyOf(value: Value | undefined, key: string): Value | undefined {
  return isValueObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

import type { Partition } from '../../cluster/index.js';
import { ByteWriter, decodeValue, type ValueArray } from '../../values/index.js';
import { keyTextOf } from '../functions/operators/stored-rows.js';
import { memoize } from '../memoize.js';
import type { TableColumn } from './table-schema.js';

const BASE32_HEX = '0123456789abcdefghijklmnopqrstuv';

/** In the order of the table's partition columns. */
export const partitionValuesOf = memoize(
  (partition: Partition) => decodeValue(partition.values) as ValueArray,
);

/** CrateDB's `partition_ident`: the count and the values as text, in base 32. */
export function partitionIdent(columns: readonly TableColumn[], values: ValueArray): string {
  const writer = new ByteWriter();
  writer.varint(values.length);
  values.forEach((value, index) => {
    const text = value === null ? undefined : Buffer.from(keyTextOf(columns[index]!.type)(value));
    writer.varint(text ? text.length + 1 : 0);
    if (text) writer.bytes(text);
  });
  const bits = Array.from(writer.finish(), (byte) => byte.toString(2).padStart(8, '0')).join('');
  return bits.replace(/.{1,5}/g, (digit) => BASE32_HEX[parseInt(digit.padEnd(5, '0'), 2)]!);
}

import { columnsOf, type Expression, isVolatile } from '../../planner/expression.js';
import { boxed, type LoopWriter, NEVER, type Operand } from '../compiler/loop-writer.js';
import { writeExpression } from '../compiler/write-expression.js';
import { HASH_MULTIPLIER, type KeyLayout, type KeyPart } from './key-layout.js';

/** `add` numbers a new key. `find` gives -1 for one, and for a key with a NULL, as a join needs. */
export type LookupMode = 'add' | 'find';

interface PartCode {
  readonly words: readonly string[];
  readonly isNull: string;
}

/** Views of the same eight bytes, to take a float or a bigint apart. */
const bytes = new ArrayBuffer(8);
const SCRATCH = {
  float: new Float64Array(bytes),
  integer: new BigInt64Array(bytes),
  words: new Int32Array(bytes),
};

/** Writes the lookup of a row's key in the `KeyTable` at `state.table`, and gives its number. */
export function writeKeyLookup(
  writer: LoopWriter,
  keys: readonly Expression[],
  layout: KeyLayout,
  mode: LookupMode,
): string {
  const table = writer.hoist('state.table');
  return oncePerEntry(writer, keys, () => {
    const parts = layout.parts.map((part, index) =>
      part.layout === 'interned'
        ? writeInterned(writer, keys[index]!, writer.hoist(`${table}.interners[${index}]`), mode)
        : writeFixed(writer, keys[index]!, part),
    );
    const words = [...parts.flatMap((part) => part.words), ...nullWords(writer, parts, layout)];
    const number = writer.define('-1', 'let');
    const nulls = parts.map((part) => part.isNull).join(' || ') || NEVER;
    writer.line(mode === 'find' ? `if (!(${nulls})) {` : '{');
    writeProbe(writer, table, words, number, mode);
    writer.line('}');
    return number;
  });
}

function oncePerEntry(
  writer: LoopWriter,
  inputs: readonly Expression[],
  write: () => string,
): string {
  const columns = columnsOf(inputs);
  return writer.canCache(columns) && !inputs.some(isVolatile)
    ? writer.perEntry(columns[0]!, write)
    : write();
}

function writeInterned(
  writer: LoopWriter,
  key: Expression,
  interner: string,
  mode: LookupMode,
): PartCode {
  const word = oncePerEntry(writer, [key], () =>
    writer.define(`${interner}.${mode}(${boxed(writeExpression(writer, key))})`),
  );
  return { words: [word], isNull: `${word} === 0` };
}

function writeFixed(writer: LoopWriter, key: Expression, { layout }: KeyPart): PartCode {
  if (layout === 'int64' && key.kind === 'column' && writer.shapeOf(key).kind === 'int64') {
    return { words: writer.readWords(key), isNull: writer.readIsNull(key) };
  }
  const operand = writeExpression(writer, key);
  const { isNull } = operand;
  const value =
    isNull === NEVER ? operand.value : writer.define(`${isNull} ? 0 : ${operand.value}`);
  if (layout === 'boolean') return { words: [writer.define(`${value} ? 1 : 0`)], isNull };
  if (layout === 'int32') return { words: [writer.define(`${value} | 0`)], isNull };
  return { words: writeHalves(writer, { value, isNull }, layout === 'float64'), isNull };
}

function writeHalves(writer: LoopWriter, { value }: Operand, isFloat: boolean): string[] {
  const [low, high] = [writer.define('0', 'let'), writer.define('0', 'let')];
  const words = writer.reference(() => SCRATCH.words);
  const takeWords = `${low} = ${words}[0]; ${high} = ${words}[1];`;
  if (isFloat) {
    // All NaNs are one key, and adding 0 makes -0 and 0 one.
    const float = writer.reference(() => SCRATCH.float);
    writer.line(`if (${value} !== ${value}) ${high} = 0x7ff80000;`);
    writer.line(`else { ${float}[0] = ${value} + 0; ${takeWords} }`);
  } else {
    const integer = writer.reference(() => SCRATCH.integer);
    writer.line(`if (typeof ${value} === 'bigint') { ${integer}[0] = ${value}; ${takeWords} }`);
    writer.line(`else { ${low} = ${value} | 0; ${high} = Math.floor(${value} / 4294967296) | 0; }`);
  }
  return [low, high];
}

function nullWords(writer: LoopWriter, parts: readonly PartCode[], layout: KeyLayout): string[] {
  const terms = new Map<number, string[]>();
  layout.parts.forEach(({ nullFlag }, index) => {
    if (!nullFlag) return;
    const term = `(${parts[index]!.isNull} ? ${nullFlag.mask} : 0)`;
    terms.set(nullFlag.word, [...(terms.get(nullFlag.word) ?? []), term]);
  });
  return [...terms.values()].map((flags) => writer.define(flags.join(' | ')));
}

function writeProbe(
  writer: LoopWriter,
  table: string,
  words: readonly string[],
  number: string,
  mode: LookupMode,
): void {
  const [slots, keys, shift] = ['slots', 'keys', 'shift'].map((field) =>
    writer.hoist(`${table}.${field}`),
  ) as [string, string, string];
  const mask = writer.hoist(`${slots}.length - 1`);
  const stored = words.map((_, index) => `${keys}[${number} * ${words.length} + ${index}]`);
  const matches =
    words.map((word, index) => `${stored[index]!} === ${word}`).join(' && ') || 'true';
  const insert = [
    `${slots}[slot] = (${number} = ${table}.count++) + 1;`,
    ...words.map((word, index) => `${stored[index]!} = ${word};`),
  ];
  writer.line('let hash = 0;');
  for (const word of [...words, '0']) {
    writer.line(`hash = Math.imul(hash ^ (hash >>> 15) ^ ${word}, ${HASH_MULTIPLIER});`);
  }
  writer.line(`for (let slot = hash >>> ${shift}; ; slot = (slot + 1) & ${mask}) {`);
  writer.line(`${number} = ${slots}[slot] - 1;`);
  writer.line(`if (${number} < 0) { ${mode === 'add' ? insert.join(' ') : ''} break; }`);
  writer.line(`if (${matches}) break; }`);
}

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseJson } from '../../values/index.js';
import { RequestBudget } from './request-budget.js';
import { parseJsonInSlices } from './sliced-json.js';

const claim = () => new RequestBudget().claim();
const sliced = async (text: string | Buffer, sliceBytes: number) =>
  parseJsonInSlices(Buffer.from(text), claim(), 1, sliceBytes);
const canonical = (value: unknown) =>
  JSON.stringify(value, (_, inner) => (typeof inner === 'bigint' ? `${inner}n` : inner));

const texts = fc
  .tuple(fc.jsonValue({ maxDepth: 4, stringUnit: 'binary' }), fc.nat(2), fc.boolean())
  .map(([value, indent, asciiOnly]) => {
    const text = JSON.stringify(value, null, indent);
    const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return asciiOnly ? text.replace(/[\x80-\uffff]/g, escape) : text;
  });
const sliceSizes = fc.integer({ min: 1, max: 60 });

describe('JSON parsed in slices', () => {
  test('is what it would be in one piece, wherever the slices end', async () => {
    await fc.assert(
      fc.asyncProperty(texts, sliceSizes, async (text, sliceBytes) => {
        expect(canonical(await sliced(text, sliceBytes))).toBe(canonical(parseJson(text)));
      }),
      { numRuns: 1000 },
    );
  });

  test('is refused exactly when it would be in one piece', async () => {
    const edits = fc.tuple(fc.nat(), fc.constantFrom('', ' ', ...Array.from('[]{},:"\\1x')));
    await fc.assert(
      fc.asyncProperty(texts, edits, sliceSizes, async (valid, [place, insert], sliceBytes) => {
        const at = place % valid.length;
        const text = Buffer.from(valid.slice(0, at) + insert + valid.slice(at + (place % 2)));
        const outcome = (parse: () => unknown) =>
          Promise.resolve()
            .then(parse)
            .then(canonical, (error: unknown) => (error as { kind: string }).kind);
        const whole = await outcome(() => parseJson(text.toString()));
        expect(await outcome(() => sliced(text, sliceBytes))).toBe(whole);
      }),
      { numRuns: 2000 },
    );
  });

  test.each([1, 7, 30, 50])('keeps long numbers as in one piece, in slices of %i', async (size) => {
    const long = '0.12345678901234567890123';
    const text = `{"args":[[9223372036854775807,${long},{"a":${long},"b":-9007199254740993}]]}`;
    expect(await sliced(text, size)).toEqual({
      args: [[9223372036854775807n, long, { a: Number(long), b: -9007199254740993n }]],
    });
  });

  test.each([1, 20])('takes __proto__ for a key like any other, in slices of %i', async (size) => {
    const parsed = await sliced('{"__proto__":{"a":1},"other":[1,2,3,4,5,6,7,8]}', size);
    expect(Object.keys(parsed!)).toEqual(['__proto__', 'other']);
  });

  test('refuses bytes that are not UTF-8, and endless nesting', async () => {
    const latin1 = Buffer.from('["caf\xe9", "and more"]', 'latin1');
    await expect(sliced(latin1, 100)).rejects.toThrow('not valid UTF-8');
    await expect(sliced(latin1, 4)).rejects.toThrow('not valid UTF-8');
    await expect(sliced('['.repeat(100_000), 1000)).rejects.toThrow('nested more than');
  });

  test('lets other work run between slices', async () => {
    let turns = 0;
    let ticker = setImmediate(function tick() {
      turns++;
      ticker = setImmediate(tick);
    });
    await sliced(JSON.stringify({ rows: Array(1000).fill([1, 'text']) }), 100);
    clearImmediate(ticker);
    expect(turns).toBeGreaterThanOrEqual(100);
  });

  test('refuses a short text whose values would need too much memory', async () => {
    const budget = new RequestBudget({ sharedBytes: 1e6, perRequestBytes: 1e7, maxWaitMs: 1 });
    const bytes = Buffer.from(JSON.stringify(Array(100_000).fill({})));
    await expect(parseJsonInSlices(bytes, budget.claim(), 1)).rejects.toThrow('send fewer');
  });
});

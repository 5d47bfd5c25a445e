import { describe, expect, test } from 'vitest';
import { parseOptions } from './start-up.js';

describe('the options of a start-up packet', () => {
  test('are settings in any of three spellings', () => {
    expect(parseOptions(String.raw` -c a=1  -cb=x=y --search-path=p,\ q\\ -c e=`)).toEqual([
      ['a', '1'],
      ['b', 'x=y'],
      ['search_path', 'p, q\\'],
      ['e', ''],
    ]);
  });

  test.each(['-c', '-c a', 'a=1', '-x a=1'])('cannot be "%s"', (options) => {
    expect(() => parseOptions(options)).toThrow('write it as -c name=value');
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { longestSafeText } from './backtracking.js';
import { lucenePatternTest } from './lucene-syntax.js';
import { Regex, type Search } from './regex.js';

function allMatches(search: Search, groupCount: number) {
  const matches = [];
  while (search.find()) {
    const groups = Array.from({ length: groupCount + 1 }, (_, index) => search.group(index));
    matches.push({ start: search.start(), end: search.end(), groups });
  }
  return matches;
}

const character = fc.constantFrom(
  ...String.raw`a b k s 🚢 . \d \w \W \s \S [ab] [^a] [^\W] [\s\S] \.`.split(' '),
);
const repeat = fc.constantFrom('', '', '', '?', '??', '*', '*?', '+', '+?', '{2}', '{0,2}');
const { pattern: patterns } = fc.letrec<{ pattern: string; piece: string }>((tie) => ({
  piece: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(character, repeat).map((parts) => parts.join('')),
    fc.constantFrom('^', '$', '\\b', '\\B', '|'),
    fc
      .tuple(fc.constantFrom('(', '(?:'), tie('pattern'), fc.constantFrom(')', ')?', ')??'))
      .map((parts) => parts.join('')),
  ),
  pattern: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join('')),
}));
const texts = fc.string({
  unit: fc.constantFrom(...Array.from('aabA1 .\n🚢ſ\u212a')),
  maxLength: 6,
});

describe('Regex', () => {
  it('finds the same matches with either engine', () => {
    fc.assert(
      fc.property(patterns, fc.constantFrom('', 'i', 's'), texts, (pattern, flags, text) => {
        const regex = new Regex(pattern, flags);
        const expected = allMatches(regex.linearSearch(text), regex.groupCount);
        expect(allMatches(regex.search(text), regex.groupCount)).toEqual(expected);
        expect(regex.test(text)).toBe(expected.length > 0);
      }),
      { numRuns: 1000 },
    );
  });

  it('leaves to the native engine only the texts on which it cannot backtrack for long', () => {
    for (const source of ['(a+)+b', '(?:a|a)*b', '(a?){30}b', '(?:a|a)'.repeat(30)]) {
      expect(longestSafeText(source, false)).toBe(-1);
    }
    expect(longestSafeText('a?'.repeat(30), false)).toBe(0);
    expect(longestSafeText('a*a*a*a*b', false)).toBeLessThan(20);
    expect(longestSafeText('^[a-z]+x[0-9]*$', false)).toBeGreaterThan(500);
  });

  it('refuses a series of searches that each read to the end of a long text', () => {
    const search = new Regex('a*b|a|c{200}', '').search('a'.repeat(50_000));
    expect(() => allMatches(search, 0)).toThrow('too much work');
  });

  it('finds many matches in a long text', () => {
    const search = new Regex('(\\w)+', '').search('ab '.repeat(20_000));
    expect(allMatches(search, 1)).toHaveLength(20_000);
  });
});

describe("Lucene's syntax", () => {
  it('matches the numbers of a range', () => {
    const number = fc.nat(1200);
    fc.assert(
      fc.property(number, number, number, (first, second, value) => {
        const [low, high] = [Math.min(first, second), Math.max(first, second)];
        const test = lucenePatternTest(`<${first}-${second}>`);
        for (const tried of [value, low - 1, low, high, high + 1]) {
          expect(test(`${tried}`)).toBe(tried >= low && tried <= high);
        }
      }),
    );
  });
});

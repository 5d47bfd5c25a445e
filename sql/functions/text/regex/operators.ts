import { LRUCache } from 'lru-cache';
import { arrayOf, BOOLEAN, TEXT } from '../../../../values/index.js';
import { scalar, type ScalarFunction } from '../../definition.js';
import { quantify } from '../../operators/quantified.js';
import { lucenePatternTest, type TextTest } from './lucene-syntax.js';
import { CACHED_PATTERNS, Regex } from './regex.js';

/** As in CrateDB, these make a pattern Java's and not Lucene's. */
const JAVA_FEATURE = /\\[dDsSwWbBAGZz]|^\(\?[idmsuxU]+\)/;

function compile(pattern: string, ignoreCase: boolean): TextTest {
  if (!ignoreCase && !JAVA_FEATURE.test(pattern)) return lucenePatternTest(pattern);
  const regex = new Regex(pattern, ignoreCase ? 'i' : '', true);
  return (text) => regex.test(text);
}

function operatorsFor(operator: string, ignoreCase: boolean): ScalarFunction[] {
  const tests = new LRUCache<string, TextTest>({
    max: CACHED_PATTERNS,
    memoMethod: (pattern) => compile(pattern, ignoreCase),
  });
  return [true, false].flatMap((wanted) => {
    const name = wanted ? operator : `!${operator}`;
    const holds = (text: string, pattern: string): boolean => tests.memo(pattern)(text) === wanted;
    const verb = wanted ? 'matches' : 'does not match';
    const manner = ignoreCase ? ', ignoring case' : '';
    return [
      scalar(name, `Whether the whole text ${verb} a regular expression${manner}.`, [
        {
          parameters: [TEXT, TEXT],
          returns: BOOLEAN,
          bind({ constants: [, fixed] }) {
            if (typeof fixed !== 'string') return holds;
            const test = tests.memo(fixed);
            return (text: string) => test(text) === wanted;
          },
        },
      ]),
      ...quantify(name, [TEXT, arrayOf(TEXT)], () => holds),
    ];
  });
}

export const regexOperators = [...operatorsFor('~', false), ...operatorsFor('~*', true)];

import { createRequire } from 'node:module';
import { LRUCache } from 'lru-cache';
import type * as Re2 from 're2js';
import { SqlError } from '../../../../values/index.js';
import { offsetAfter } from '../code-points.js';
import { longestSafeText } from './backtracking.js';
import { invalidPattern, translateJavaPattern } from './java-syntax.js';
import { checkWork, mayExceedWork, MeteredText } from './metered-text.js';

/** Each may keep some megabytes of automaton. */
export const CACHED_PATTERNS = 64;

/** Steps through the matches in one text. Offsets are in UTF-16 units. */
export interface Search {
  /** Moves to the next match, if there is one. */
  find(): boolean;
  start(): number;
  end(): number;
  /** 0 is the whole match. A group that took no part is NULL. */
  group(index: number): string | null;
}

let library: typeof Re2 | undefined;

function re2(): typeof Re2 {
  return (library ??= createRequire(import.meta.url)('re2js') as typeof Re2);
}

class NativeSearch implements Search {
  readonly #regex: RegExp;
  readonly #text: string;
  #match: RegExpExecArray | null = null;
  #next = 0;

  constructor(regex: RegExp, text: string) {
    this.#regex = regex;
    this.#text = text;
  }

  find(): boolean {
    const text = this.#text;
    this.#regex.lastIndex = this.#next;
    this.#match = this.#regex.exec(text);
    if (!this.#match) return false;
    const end = this.end();
    this.#next = end > this.start() ? end : Math.max(end + 1, offsetAfter(text, end, 1));
    return true;
  }

  start(): number {
    return this.#match!.index;
  }

  end(): number {
    return this.#match!.index + this.#match![0].length;
  }

  group(index: number): string | null {
    return this.#match![index] ?? null;
  }
}

/** A user's pattern, which needs bounded work on any text. */
export class Regex {
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  readonly #linear: Re2.RE2JS;
  readonly #native: RegExp | undefined;
  readonly #longestNativeText: number;

  /** With `whole`, only the entire text can match. */
  constructor(pattern: string, flags: string, whole = false) {
    const unknown = /[^iuUsmxdg ]/u.exec(flags);
    if (unknown) {
      throw new SqlError('invalidArgument', `Unknown regular expression flag: ${unknown[0]}`);
    }
    const translated = translateJavaPattern(pattern, flags);
    const source = whole ? `^(?:${translated})$` : translated;
    const ignoreCase = flags.includes('i');
    this.#linear = compileLinear(pattern, source, ignoreCase);
    this.groupCount = this.#linear.groupCount();
    this.groupNames = new Map(Object.entries(this.#linear.namedGroups()));
    this.#longestNativeText = longestSafeText(source, ignoreCase);
    this.#native = this.#longestNativeText < 0 ? undefined : compileNative(source, ignoreCase);
  }

  test(text: string): boolean {
    if (this.#native && text.length <= this.#longestNativeText) {
      this.#native.lastIndex = 0;
      return this.#native.test(text);
    }
    checkWork(text.length * this.#linear.programSize());
    return this.#linear.test(text);
  }

  search(text: string): Search {
    const native = text.length <= this.#longestNativeText && this.#native;
    return native ? new NativeSearch(native, text) : this.linearSearch(text);
  }

  /** Slower than `search`, but it can start anywhere and knows where each group lies. */
  linearSearch(text: string): Re2.Matcher {
    const size = this.#linear.programSize();
    if (!mayExceedWork(text.length, size)) return this.#linear.matcher(text);
    const metered = new MeteredText(text, size) as unknown as string;
    return this.#linear.matcher(re2().MatcherInput.utf16(metered));
  }
}

function compileLinear(pattern: string, source: string, ignoreCase: boolean): Re2.RE2JS {
  const { RE2JS, RE2JSException, RE2JSSyntaxException } = re2();
  try {
    return RE2JS.compile(source, RE2JS.LOOKBEHINDS | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0));
  } catch (error) {
    if (error instanceof RE2JSSyntaxException)
      throw invalidPattern(pattern, error.getDescription());
    throw error instanceof RE2JSException ? invalidPattern(pattern, error.message) : error;
  }
}

/** JavaScript refuses a few classes that RE2 takes, such as `[a-c-\d]`. */
function compileNative(source: string, ignoreCase: boolean): RegExp | undefined {
  try {
    return new RegExp(source, ignoreCase ? 'giu' : 'gu');
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

const compiled = new LRUCache<string, Regex>({ max: CACHED_PATTERNS });

/** Gives the compiler for one call, which is quickest if the pattern stays the same. */
export function regexCompiler(): (pattern: string, flags: string) => Regex {
  let last: { pattern: string; flags: string; regex: Regex } | undefined;
  return (pattern, flags) => {
    if (last?.pattern === pattern && last.flags === flags) return last.regex;
    const key = `${flags.length}:${flags}${pattern}`;
    let regex = compiled.get(key);
    if (!regex) compiled.set(key, (regex = new Regex(pattern, flags)));
    last = { pattern, flags, regex };
    return regex;
  };
}

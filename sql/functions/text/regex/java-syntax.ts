// Rewrites a pattern of Java's syntax, which CrateDB's users write, in RE2's. Where it can, it keeps
// to what JavaScript reads in the same way.
import { describeValue, SqlError } from '../../../../values/index.js';
import { literal, NAMED_ESCAPE, setNamed } from './character-sets.js';

/** Of a pattern with its counted repetitions written out, which is what compiling it costs. */
const MAX_PATTERN_SIZE = 20_000;

const QUANTIFIER = /[*+?]|\{(\d+)(?:,(\d*))?\}/y;
const FLAG_GROUP = /\(\?([a-zA-Z]*)(?:-([a-zA-Z]+))?([:)])/y;
const GROUP = /\((?:\?(?:<[=!]|P?<\w+>))?/y;
const SPACE_OR_COMMENT = /[\t-\r ]+|#[^\n]*/y;
const QUOTATION = /\\Q(.*?)(?:\\E|$)/sy;
const CODE = /\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|x\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\})/y;
const ESCAPE = /\\(.?)/suy;
const CHARACTER = /./suy;
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/\(\?[=!]/y, 'lookahead'],
  [/\(\?>/y, 'an atomic group'],
  [/\\[1-9k]/y, 'a backreference'],
  [/[*+?]\+/y, 'a possessive quantifier'],
];

const LINE_BREAK = String.raw`\n\r\x85` + '\u2028\u2029';
const ESCAPES: Readonly<Record<string, string>> = {
  e: String.raw`\x1b`,
  R: String.raw`(?:\r\n|[\x0b\f${LINE_BREAK}])`,
};

export function invalidPattern(pattern: string, reason: string): SqlError {
  return new SqlError(
    'invalidArgument',
    `Invalid regular expression '${describeValue(pattern)}': ${reason}`,
  );
}

interface Group {
  flags: string;
  size: number;
}

class Translator {
  readonly #pattern: string;
  readonly #enclosing: Group[] = [];
  #group: Group;
  #lastSize = 0;
  #offset = 0;

  constructor(pattern: string, flags: string) {
    this.#pattern = pattern;
    this.#group = { flags, size: 0 };
  }

  translate(): string {
    let result = '';
    while (this.#offset < this.#pattern.length) result += this.#next();
    if (this.#enclosing.length > 0) throw this.#invalid('a ( is not closed');
    return result;
  }

  #next(): string {
    if (this.#has('x') && this.#take(SPACE_OR_COMMENT)) return '';
    for (const [syntax, name] of UNSUPPORTED) {
      if (this.#take(syntax)) throw this.#invalid(`${name} cannot be matched in linear time`);
    }
    const quantifier = this.#take(QUANTIFIER);
    if (quantifier) {
      const copies = Math.max(1, Number(quantifier[1] ?? 0), Number(quantifier[2] ?? 0));
      this.#grow(this.#lastSize * (copies - 1));
      return quantifier[0];
    }
    return this.#bracket() ?? this.#atom();
  }

  #bracket(): string | undefined {
    const [switched, on = '', off = '', end] = this.#take(FLAG_GROUP) ?? [];
    const opening = switched ?? this.#take(GROUP)?.[0];
    if (opening === undefined) return this.#take(/\)/y) ? this.#close() : undefined;
    if (/[^idmsuxU]/.test(on + off)) throw this.#invalid(`${opening} has an unknown flag`);
    if (end !== ')') {
      this.#enclosing.push(this.#group);
      this.#group = { flags: this.#group.flags, size: 1 };
    }
    const flags = new Set(this.#group.flags + on);
    this.#group.flags = [...flags].filter((flag) => !off.includes(flag)).join('');
    if (switched === undefined) return opening;
    // The other flags act on the translation, and some mean something else to RE2.
    const folding = off.includes('i') ? '-i' : on.includes('i') ? 'i' : '';
    return folding === '' && end === ')' ? '' : `(?${folding}${end!}`;
  }

  #close(): string {
    const outer = this.#enclosing.pop();
    if (!outer) throw this.#invalid('a ) closes nothing');
    const { size } = this.#group;
    this.#group = outer;
    this.#grow((this.#lastSize = size));
    return ')';
  }

  #atom(): string {
    this.#grow((this.#lastSize = 1));
    const escaped = this.#escape(false);
    if (escaped !== undefined) return escaped;
    const [character] = this.#take(CHARACTER)!;
    switch (character) {
      case '|':
        return character;
      case '^':
      case '$':
        return this.#has('m') ? `(?m:${character})` : character;
      case '.':
        if (this.#has('s')) return String.raw`[\d\D]`;
        return `[^${this.#has('d') ? '\\n' : LINE_BREAK}]`;
      case '[':
        return `[${this.#take(/\^/y) ? '^' : ''}${this.#members()}]`;
      default:
        return literal(character);
    }
  }

  /** Reads to the end of a character class. One that is nested in it adds its members. */
  #members(): string {
    let members = this.#take(/\]/y) ? literal(']') : '';
    for (let depth = 1; ;) {
      if (this.#has('x') && this.#take(SPACE_OR_COMMENT)) continue;
      if (this.#take(/&&|\[\^/y)) throw this.#invalid('a class cannot intersect or negate another');
      const member = this.#escape(true) ?? this.#take(/\[:\^?[a-z]+:\]/y)?.[0];
      const character = member === undefined ? this.#take(CHARACTER)?.[0] : '';
      if (character === undefined) throw this.#invalid('a [ is not closed');
      if (character === '[') depth++;
      else if (character !== ']')
        members += member ?? (character === '-' ? '-' : literal(character));
      else if (--depth === 0) return members;
    }
  }

  #escape(inClass: boolean): string | undefined {
    const quoted = this.#take(QUOTATION)?.[1];
    if (quoted !== undefined) {
      this.#grow(quoted.length);
      return literal(quoted);
    }
    const code = this.#take(CODE);
    if (code) return literal(String.fromCodePoint(parseInt(code[1] ?? code[2] ?? code[3]!, 16)));
    const name = this.#take(NAMED_ESCAPE)?.[1];
    if (name !== undefined) return this.#set(name, inClass);
    const character = this.#take(ESCAPE)?.[1];
    if (character === '') throw this.#invalid('it ends in a backslash');
    if (character === undefined) return undefined;
    if (!/[\da-z]/i.test(character)) return literal(character);
    return (inClass ? undefined : ESCAPES[character]) ?? `\\${character}`;
  }

  #set(name: string, inClass: boolean): string {
    const { members, complement, negated } = setNamed(name, this.#has('U'));
    if (!inClass) return `[${negated ? '^' : ''}${members}]`;
    const listed = negated ? complement : members;
    if (listed === undefined) throw this.#invalid(`\\${name} cannot stand inside a class`);
    // A hyphen after a set starts no range.
    return this.#take(/-/y) ? listed + literal('-') : listed;
  }

  #grow(size: number): void {
    this.#group.size += size;
    if (this.#group.size > MAX_PATTERN_SIZE) throw tooLarge(this.#pattern);
  }

  #has(flag: string): boolean {
    return this.#group.flags.includes(flag);
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#offset;
    const match = token.exec(this.#pattern);
    if (match) this.#offset = token.lastIndex;
    return match;
  }

  #invalid(reason: string): SqlError {
    return invalidPattern(this.#pattern, reason);
  }
}

function tooLarge(pattern: string): SqlError {
  return new SqlError(
    'limitExceeded',
    `The regular expression '${describeValue(pattern)}' is past the limit of ${MAX_PATTERN_SIZE} characters, counting repetitions`,
  );
}

export function checkPatternLength(pattern: string): void {
  if (pattern.length > MAX_PATTERN_SIZE) throw tooLarge(pattern);
}

/** The result needs no flag but `i`. RE2 finds the errors that this lets through. */
export function translateJavaPattern(pattern: string, flags: string): string {
  checkPatternLength(pattern);
  return new Translator(pattern, flags).translate();
}

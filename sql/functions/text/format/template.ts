// The templates of Java's Formatter: %[argument$][flags][width][.precision]conversion
import { describeValue, SqlError } from '../../../../values/index.js';

export interface Specifier {
  /** As in the template, for messages. */
  readonly written: string;
  /** Counts from 0. */
  readonly argument: number;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** One letter, or two for a part of a date. */
  readonly conversion: string;
}

const PIECE = /[^%]+|%(?:([1-9]\d{0,3})\$)?([-#+ 0,(<]{0,8})(\d{1,5})?(?:\.(\d{1,3}))?([tT]?.?)/gsu;
const WITHOUT_ARGUMENT = new Map([
  ['%', '%'],
  ['n', '\n'],
]);

export function invalidSpecifier(written: string, reason: string): SqlError {
  return new SqlError('invalidArgument', `Cannot format ${describeValue(written)}: ${reason}`);
}

/** Literal text and specifiers. */
export function parseTemplate(template: string, argumentCount: number): (string | Specifier)[] {
  let next = 0;
  let argument = -1;
  return Array.from(template.matchAll(PIECE), (match) => {
    const [written, position, flags = '', width, precision, conversion] = match;
    if (conversion === undefined) return written;
    const fixed = WITHOUT_ARGUMENT.get(conversion);
    if (fixed !== undefined) return fixed;
    if (!flags.includes('<')) argument = position === undefined ? next++ : Number(position) - 1;
    if (argument < 0 || argument >= argumentCount) {
      throw invalidSpecifier(written, 'there is no argument for it');
    }
    return {
      written,
      argument,
      flags,
      width: Number(width ?? 0),
      precision: precision === undefined ? undefined : Number(precision),
      conversion,
    };
  });
}

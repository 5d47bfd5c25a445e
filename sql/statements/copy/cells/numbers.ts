// Numbers as spreadsheets and people write them.
import {
  type DataType,
  describeValue,
  invalidValue,
  isIntegerType,
  parseNumeric,
  SqlError,
  typeName,
} from '../../../../values/index.js';

export type DecimalSeparator = '.' | ',';

export interface NumberConventions {
  readonly decimalSeparator: DecimalSeparator | undefined;
  /** Semicolons separate fields where the comma is taken, so there 1.234 may well be a thousand. */
  readonly hasSemicolons: boolean;
}

const LONGEST_NUMBER = 400;
const WITH_POINT = /^(\d*|[1-9]\d{0,2}([, '’])\d{3}(?:\2\d{3})*)(?:\.(\d*))?(e[+-]?\d+)?$/i;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}([. '’])\d{3}(?:\2\d{3})*)(?:,(\d*))?(e[+-]?\d+)?$/i;

/** What the text would be in plain notation under each separator, if it is a number at all. */
function readings(text: string): Record<DecimalSeparator, string | undefined> {
  const signed = text.length > LONGEST_NUMBER ? '' : text.normalize('NFKC').replace('−', '-');
  const negated = /^(?:-(.+)|(.+)-|\((.+)\))$/.exec(signed);
  const body = negated ? (negated[1] ?? negated[2] ?? negated[3]!) : signed.replace(/^\+/, '');
  const read = (form: RegExp): string | undefined => {
    const [, whole = '', , fraction = '', exponent = ''] = form.exec(body) ?? [];
    if (whole === '' && fraction === '') return undefined;
    const digits = whole.replace(/\D/g, '') || '0';
    return `${negated ? '-' : ''}${digits}${fraction && '.'}${fraction}${exponent}`;
  };
  return { '.': read(WITH_POINT), ',': read(WITH_COMMA) };
}

/** The only separator under which the text is a number. */
export function separatorShownBy(text: string): DecimalSeparator | undefined {
  if (!/[.,]/.test(text)) return undefined;
  const { '.': withPoint, ',': withComma } = readings(text);
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? ',' : '.';
}

/** Rewrites a number for the type's cast. Any other text stays, for the cast to judge. */
export function numberSpelling(
  type: DataType,
  { decimalSeparator, hasSemicolons }: NumberConventions,
): (text: string) => string {
  const isInteger = isIntegerType(type);
  const trustsPoint = !isInteger && (decimalSeparator ?? (hasSemicolons ? ',' : '.')) === '.';
  const plain = trustsPoint ? /^-?\d+(?:\.\d+)?$/ : /^-?\d+$/;
  const choose = (text: string, withPoint?: string, withComma?: string): string => {
    if (decimalSeparator) {
      const chosen = decimalSeparator === '.' ? withPoint : withComma;
      if (chosen !== undefined) return chosen;
      const reason = `the decimal_separator of this file is '${decimalSeparator}'`;
      throw invalidValue(text, typeName(type), reason);
    }
    if (withPoint === undefined || withComma === undefined) return (withPoint ?? withComma)!;
    const isUsual = !hasSemicolons && text.includes(isInteger ? ',' : '.');
    if (isUsual || withPoint === withComma) return withPoint;
    throw new SqlError(
      'ambiguousValue',
      `The number \`${describeValue(text)}\` is ${withPoint} with the option ` +
        `decimal_separator = '.' and ${withComma} with decimal_separator = ','`,
    );
  };
  return (text) => {
    if (plain.test(text)) return text;
    const { '.': withPoint, ',': withComma } = readings(text);
    if (withPoint === undefined && withComma === undefined) return text;
    const number = choose(text, withPoint, withComma);
    if (!isInteger) return number;
    const whole = parseNumeric(number).replace(/\.0*$/, '');
    if (whole.includes('.')) throw invalidValue(text, typeName(type), 'it is not a whole number');
    return whole;
  };
}

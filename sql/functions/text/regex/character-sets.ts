/** `\d` and its like, `\pL` and `\p{Greek}`. The group is the name. */
export const NAMED_ESCAPE = /\\([dDsSwWhHvV]|[pP](?:\{[\w=]+\}|[A-Z]))/y;

/** Each list is written as between the brackets of a class. */
interface CharacterSet {
  readonly members: string;
  /** Missing if there is no short way to list it. */
  readonly complement?: string;
}

const { raw } = String;

function property(name: string): CharacterSet {
  return { members: raw`\p{${name}}`, complement: raw`\P{${name}}` };
}

const ASCII_SETS: Readonly<Record<string, CharacterSet>> = {
  d: { members: raw`\d`, complement: raw`\D` },
  w: { members: raw`\w`, complement: raw`\W` },
  s: { members: raw`\t-\r\x20`, complement: raw`\x00-\x08\x0e-\x1f\x21-` + '\u{10ffff}' },
  h: { members: raw`\t\p{Zs}` },
  v: { members: raw`\n-\r\x85` + '\u2028\u2029' },
};

const UNICODE_SETS: Readonly<Record<string, CharacterSet>> = {
  ...ASCII_SETS,
  d: property('Nd'),
  w: { members: raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}` },
  s: property('White_Space'),
};

const POSIX_CLASS =
  /^(?:Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)$/;

function propertyNamed(written: string): CharacterSet {
  if (!POSIX_CLASS.test(written)) return property(written.replace(/^(?:Is|\w+=)/, ''));
  const name = written.toLowerCase();
  return { members: `[:${name}:]`, complement: `[:^${name}:]` };
}

/** A name that starts with a capital stands for the complement. */
export function setNamed(name: string, unicode: boolean): CharacterSet & { negated: boolean } {
  const letter = name.charAt(0).toLowerCase();
  const set =
    (unicode ? UNICODE_SETS : ASCII_SETS)[letter] ??
    propertyNamed(name.slice(1).replace(/[{}]/g, ''));
  return { ...set, negated: !name.startsWith(letter) };
}

/** A pattern for exactly this text, inside a class or outside, in Java, RE2 and JavaScript. */
export function literal(text: string): string {
  return text.replace(
    /[^\w\x80-\uffff]/g,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

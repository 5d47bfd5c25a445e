// JavaScript's own engine is many times faster than RE2's port, but it backtracks. Where no group
// repeats, the paths that it can try are few enough to count, which proves short texts safe.

/** The most steps that the native engine may need for one text, at a few nanoseconds each. */
const MAX_STEPS = 4_000_000;

/** What the two engines read alike. `\B` is not: V8 finds it between the halves of a character. */
const SIMPLE_ESCAPE = String.raw`\\(?:[dDwWtnrf]|x[\da-f]{2})`;
const TOKEN = new RegExp(
  String.raw`(?<anchor>[$^]|\\b)|(?<opening>\((?:\?:)?)|(?<bar>\|)|(?<closing>\)(?:\?\??)?)|` +
    String.raw`(?:${SIMPLE_ESCAPE}|\[(?:${SIMPLE_ESCAPE}|[^\\[\]])+\]|[^\\()[\]{}*+?])` +
    String.raw`(?:(?<repeat>[*+?]|\{\d+(?:,\d*)?\})\??)?`,
  'uy',
);

const REPEATS: Readonly<Record<string, string>> = { '*': '{0,}', '+': '{1,}', '?': '{0,1}' };

interface Group {
  branches: number;
  /** Whether the present branch, and whether any earlier one, can match empty text. */
  branchMayBeEmpty: boolean;
  earlierMayBeEmpty: boolean;
}

interface Choices {
  /** For each repeated character, how many different counts it allows. */
  readonly counts: readonly number[];
  /** The most steps for one choice of counts: each way through the groups, at full length. */
  readonly steps: number;
}

function countsOf(repeat = '{1}'): [least: number, most: number] {
  const [least, most = least] = (REPEATS[repeat] ?? repeat).slice(1, -1).split(',');
  return [Number(least), most === '' ? Infinity : Number(most)];
}

function choicesOf(source: string): Choices | undefined {
  const newGroup = (): Group => ({ branches: 1, branchMayBeEmpty: true, earlierMayBeEmpty: false });
  const groups = [newGroup()];
  const counts: number[] = [];
  let ways = 1;
  let size = 1;
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < source.length; size++) {
    const token = TOKEN.exec(source)?.groups;
    if (!token) return undefined;
    const group = groups.at(-1)!;
    if (token['opening']) groups.push(newGroup());
    else if (token['bar']) {
      group.branches++;
      group.earlierMayBeEmpty ||= group.branchMayBeEmpty;
      group.branchMayBeEmpty = true;
    } else if (token['closing']) {
      const isOptional = token['closing'] !== ')';
      const mayBeEmpty = group.branchMayBeEmpty || group.earlierMayBeEmpty;
      // JavaScript skips an optional group that would match nothing, and RE2 enters it.
      if (isOptional && mayBeEmpty) return undefined;
      ways *= group.branches + Number(isOptional);
      groups.pop();
      groups.at(-1)!.branchMayBeEmpty &&= isOptional || mayBeEmpty;
    } else if (!token['anchor']) {
      const [least, most] = countsOf(token['repeat']);
      if (most > least) counts.push(most - least + 1);
      size += least;
      group.branchMayBeEmpty &&= least === 0;
    }
  }
  return { counts, steps: size * ways * groups[0]!.branches };
}

/**
 * The length of the longest text in which the native engine finds all matches of a valid RE2
 * pattern quickly, and finds the same ones. It is -1 if there is none.
 */
export function longestSafeText(source: string, ignoreCase: boolean): number {
  // The engines disagree on whether ſ and K, which fold to ASCII letters, are word characters.
  const choices = ignoreCase && /\\[bW]/.test(source) ? undefined : choicesOf(source);
  if (!choices) return -1;
  // Past the first position, an anchored pattern fails at once.
  const starts = source.startsWith('^') && !source.includes('|') ? 1 : Infinity;
  const stepsFor = (length: number): number =>
    [starts, ...choices.counts].reduce(
      (steps, count) => steps * Math.min(count, length + 1),
      choices.steps,
    );
  let [safe, unsafe] = [-1, MAX_STEPS];
  while (unsafe - safe > 1) {
    const length = Math.floor((safe + unsafe) / 2);
    if (stepsFor(length) <= MAX_STEPS) safe = length;
    else unsafe = length;
  }
  return safe;
}

/**
 * What the parser refuses, so that no text can exhaust a node's memory or stack. It shares its
 * thread with Raft, so no text may hold it for an election timeout either.
 */
export const PARSER_LIMITS = {
  /** UTF-16 code units in one text, which may hold many statements. */
  textLength: 64 * 1024 * 1024,
  /** Tokens in one text. A run of constants in a list, or of rows of them, counts as one. */
  tokens: 200_000,
  /** Constants in the lists and VALUES rows of one text. */
  listedConstants: 2_000_000,
  /** Parameters of one statement. */
  parameters: 1_000_000,
  /** Parentheses, brackets and braces open at once. */
  bracketDepth: 400,
  /**
   * Constructs inside one another, where `a + b + c` is two deep. AND, OR and a repeated set
   * operator are flat, however long. No syntax tree is deeper than a small multiple of this.
   */
  treeDepth: 1000,
  /** Grammar rules active at once. It bounds the parser's stack, and lets subqueries nest 100 deep. */
  ruleDepth: 2500,
  /** Tokens that the parser may read to settle one choice. It keeps parsing linear. */
  lookahead: 128,
} as const;

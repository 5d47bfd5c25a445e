import {
  type ATNConfig,
  type DFA,
  type DFAState,
  ParserATNSimulator,
  type PredictionContext,
} from 'antlr4ng';

/**
 * Ends an SLL prediction as soon as its outcome is certain. After `a::double precision`, whatever
 * could follow an alias named `precision` could also follow the type, so the type wins. ANTLR would
 * read on through the rest of the select list, only to choose the same.
 */
export class Predictor extends ParserATNSimulator {
  override computeTargetState(dfa: DFA, previous: DFAState, tokenType: number): DFAState {
    const state = super.computeTargetState(dfa, previous, tokenType);
    if (state === ParserATNSimulator.ERROR || state.isAcceptState) return state;
    const winner = state.configs.hasSemanticContext ? undefined : certainWinner([...state.configs]);
    if (winner !== undefined) {
      state.isAcceptState = true;
      state.prediction = winner;
      // As with any conflict, LL may know better from the rules that are active.
      state.requiresFullContext = true;
    }
    return state;
  }
}

/** The first alternative, which wins ties, if it can go on in every way that the others can. */
function certainWinner(configs: readonly ATNConfig[]): number | undefined {
  const first = Math.min(...configs.map(({ alt }) => alt));
  const own = configs.filter(({ alt }) => alt === first);
  const stacks = new Map(own.map(({ state, context }) => [state, context]));
  const certain = configs.every(
    ({ alt, state, context }) =>
      alt === first || (stacks.has(state) && includesStacks(stacks.get(state) ?? null, context)),
  );
  return certain ? first : undefined;
}

/** A context is a set of call stacks, sharing their common parts. */
function includesStacks(outer: PredictionContext | null, inner: PredictionContext | null): boolean {
  if (outer === null || inner === null) return outer === inner;
  const branches = (context: PredictionContext): number[] => [...Array(context.length).keys()];
  return branches(inner).every((i) =>
    branches(outer).some(
      (o) =>
        outer.getReturnState(o) === inner.getReturnState(i) &&
        includesStacks(outer.getParent(o), inner.getParent(i)),
    ),
  );
}

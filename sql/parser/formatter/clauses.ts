/** Joins the clauses that are present. */
export function spaced(...clauses: (string | false | undefined)[]): string {
  return clauses.filter(Boolean).join(' ');
}

export function commaSeparated<Item>(
  items: readonly Item[],
  format: (item: Item) => string,
): string {
  return items.map((item) => format(item)).join(', ');
}

/** A keyword and a list, or nothing if the list is empty. */
export function listClause<Item>(
  keyword: string,
  items: readonly Item[],
  format: (item: Item) => string,
): string | false {
  return items.length > 0 && `${keyword} ${commaSeparated(items, format)}`;
}

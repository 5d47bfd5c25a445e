parser grammar Queries;

query: withClause? orderedQuery;

withClause: WITH RECURSIVE? namedQuery (',' namedQuery)*;

namedQuery: identifier identifierList? AS (NOT? MATERIALIZED)? parenthesizedQuery;

orderedQuery: union orderBy? (limit offset? | offset limit?)?;

union: intersection (unionOperator intersection)*;

unionOperator: (UNION | EXCEPT) (ALL | DISTINCT)?;

intersection: simpleQuery (intersectOperator simpleQuery)*;

intersectOperator: INTERSECT (ALL | DISTINCT)?;

simpleQuery: select | valuesList | parenthesizedQuery;

// Where only a query can stand, any parenthesis opens one.
parenthesizedQuery: ('(' | QueryOpen) query ')';

subquery: QueryOpen query ')';

orderBy: ORDER BY sortKey (',' sortKey)*;

sortKey: expression (ASC | DESC)? (NULLS (FIRST | LAST))?;

limit: LIMIT (ALL | value) | FETCH (FIRST | NEXT) value? (ROW | ROWS) ONLY;

offset: OFFSET value (ROW | ROWS)?;

select
  : SELECT (ALL | DISTINCT (ON '(' expressionList ')')?)? selectList
    (FROM relation (',' relation)*)?
    where?
    groupBy?
    (HAVING expression)?
    (WINDOW namedWindow (',' namedWindow)*)?
  ;

selectList: selectItem (',' selectItem)*;

selectItem: (qualifiedName '.')? '*' | expression (AS label | identifier)?;

where: WHERE expression;

groupBy: GROUP BY (ALL | expressionList);

namedWindow: identifier AS window;

valuesList: VALUES valuesRow (',' valuesRow)*;

valuesRow: ConstantRows | '(' rowItem (',' rowItem)* ')';

rowItem: DEFAULT | item;

relation
  : simpleRelation
  | relation (CROSS | NATURAL joinType?) JOIN simpleRelation
  | relation joinType? JOIN relation (ON expression | USING identifierList)
  ;

joinType: INNER | (LEFT | RIGHT | FULL) OUTER?;

simpleRelation
  : LATERAL? functionName '(' expressionList? ')' alias?          # functionRelation
  | LATERAL? subquery alias?                                      # queryRelation
  | tableOrPartition alias?                                       # tableRelation
  | '(' relation ')' alias?                                       # nestedRelation
  ;

alias: aliasName identifierList?;

aliasName: AS identifier | plainIdentifier;

tableOrPartition: qualifiedName partition?;

partition: PARTITION '(' partitionValue (',' partitionValue)* ')';

partitionValue: reference '=' expression;

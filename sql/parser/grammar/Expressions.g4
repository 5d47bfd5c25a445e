parser grammar Expressions;

expression: conjunction (OR conjunction)*;

conjunction: predicate (AND predicate)*;

// In this rule and the next, operators that bind more tightly come first.
predicate
  : value                                                         # valuePredicate
  | MATCH '(' (matchColumn | '(' matchColumn (',' matchColumn)* ')') ',' expression ')'
    (USING identifier)? withOptions?                              # fulltextMatch
  | predicate NOT? BETWEEN value AND value                        # between
  | predicate NOT? IN (subquery | '(' itemList ')')               # in
  | predicate NOT? (LIKE | ILIKE) (quantified | value (ESCAPE value)?) # like
  | predicate regexOperator (quantified | value)                  # regexMatch
  | predicate op=('<<' | '&&') value                              # containment
  | predicate OPERATOR '(' (identifier '.')? anyOperator ')' (quantified | value) # namedOperator
  | predicate comparisonOperator quantified                       # quantifiedComparison
  | predicate comparisonOperator predicate                        # comparison
  | predicate IS NOT? DISTINCT FROM predicate                     # distinctFrom
  | predicate IS NOT? (NULL | UNKNOWN | TRUE | FALSE)             # is
  | NOT predicate                                                 # negation
  ;

value
  : primary                                                       # primaryValue
  | value '[' (from=expression (colon=':' to=expression?)? | colon=':' to=expression?) ']' # subscript
  | value '::' dataType                                           # postfixCast
  | op=('-' | '+') value                                          # signed
  | value COLLATE qualifiedName                                   # collated
  | value AT TIME ZONE value                                      # atTimeZone
  | value op='^' value                                            # arithmetic
  | value op=('*' | '/' | '%') value                              # arithmetic
  | value op=('+' | '-') value                                    # arithmetic
  | value op=('&' | '|' | '#') value                              # arithmetic
  | value op='||' value                                           # arithmetic
  ;

comparisonOperator: '=' | '<>' | '!=' | '<' | '<=' | '>' | '>=';

regexOperator: '~' | '~*' | '!~' | '!~*';

anyOperator
  : comparisonOperator | regexOperator
  | '<<' | '&&' | '^' | '*' | '/' | '%' | '+' | '-' | '&' | '|' | '#' | '||'
  ;

quantified: (ANY | SOME | ALL) (subquery | '(' expression ')');

primary
  : constant                                                      # constantPrimary
  | keywordCall                                                   # keywordCallPrimary
  | INTERVAL sign=('-' | '+')? StringLiteral (intervalField (TO intervalField)?)? # interval
  | call                                                          # callPrimary
  | namedType StringLiteral                                       # typedLiteral
  | qualifiedName                                                 # columnName
  | parenthesized                                                 # parenthesizedPrimary
  | (EXISTS | ARRAY) parenthesizedQuery                           # queryTest
  | ARRAY? '[' itemList? ']'                                      # arrayConstructor
  | '{' (objectEntry (',' objectEntry)*)? '}'                     # objectConstructor
  | (CAST | TRY_CAST) '(' expression AS dataType ')'              # cast
  | CASE operand=expression? caseBranch+ (ELSE otherwise=expression)? END # case
  | IF '(' expression ',' expression (',' expression)? ')'        # if
  ;

constant
  : NULL | TRUE | FALSE | IntegerLiteral | DecimalLiteral | StringLiteral | BitStringLiteral
  | Parameter
  ;

parenthesized
  : '(' expression ')'
  | subquery
  | parenthesized '.' label
  ;

intervalField: YEAR | MONTH | DAY | HOUR | MINUTE | SECOND | MILLISECOND;

itemList: item (',' item)*;

item: Constants | expression;

expressionList: expression (',' expression)*;

objectEntry: (label | StringLiteral) '=' expression;

caseBranch: WHEN expression THEN expression;

matchColumn: reference boost=(IntegerLiteral | DecimalLiteral | Parameter)?;

reference: qualifiedName | reference '[' expression ']';

// The first argument may be a query before ORDER BY, which makes the parenthesis look like a query's.
call
  : functionName ('(' | QueryOpen) (star='*' | (DISTINCT | ALL)? expressionList orderBy?)? ')'
    (FILTER '(' where ')')?
    ((IGNORE | RESPECT) NULLS)?
    (OVER (identifier | window))?
  ;

functionName: LEFT | RIGHT | plainIdentifier ('.' label)*;

keywordCall
  : EXTRACT '(' (label | StringLiteral) FROM expression ')'       # extract
  | SUBSTRING '(' subject=expression
    ( FROM from=expression (FOR length=expression)?
    | FOR length=expression (FROM from=expression)?
    | ',' expressionList
    )? ')'                                                        # substring
  | TRIM '(' (BOTH | LEADING | TRAILING)?
    (FROM expression | expression ((FROM | ',') expression)?) ')' # trim
  | POSITION '(' value IN value ')'                               # position
  | OVERLAY '(' expression
    (PLACING expression FROM expression (FOR expression)? | ',' expressionList) ')' # overlay
  | ( CURRENT_CATALOG | CURRENT_DATE | CURRENT_ROLE | CURRENT_SCHEMA | CURRENT_TIME
    | CURRENT_TIMESTAMP | CURRENT_USER | SESSION_USER | USER
    ) ('(' expression? ')')?                                      # sessionValue
  ;

window: '(' identifier? (PARTITION BY expressionList)? orderBy? frame? ')';

frame: (ROWS | RANGE | GROUPS) (BETWEEN frameBound AND frameBound | frameBound);

frameBound: CURRENT ROW | (UNBOUNDED | value) (PRECEDING | FOLLOWING);

dataType
  : namedType                                                     # plainType
  | INTERVAL                                                      # intervalType
  | OBJECT ('(' policy=(STRICT | DYNAMIC | IGNORED) ')')?
    (AS '(' columnDefinition (',' columnDefinition)* ')')?        # objectType
  | ARRAY '(' dataType ')'                                        # arrayType
  | dataType ('[' ']' | ARRAY)                                    # arrayType
  ;

namedType
  : words+=DOUBLE words+=PRECISION
  | words+=(CHARACTER | CHAR | BIT) words+=VARYING typeParameters?
  | words+=(TIMESTAMP | TIME) typeParameters? words+=(WITH | WITHOUT) words+=TIME words+=ZONE
  | plainIdentifier ('.' label)? typeParameters?
  ;

typeParameters: '(' IntegerLiteral (',' IntegerLiteral)? ')';

withOptions: WITH optionList;

optionList: '(' option (',' option)* ')';

option: optionName ('=' optionValue)?;

optionName: StringLiteral | label ('.' label)*;

optionValue: ON | ALL | expression;

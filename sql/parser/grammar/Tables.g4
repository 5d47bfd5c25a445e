parser grammar Tables;

definition
  : CREATE TABLE ifNotExists? qualifiedName
    ( AS query
    | '(' (likeSource | tableElement (',' tableElement)*)? ')'
      (partitionedBy clustered? | clustered partitionedBy?)? withOptions?
    )                                                             # createTable
  | ALTER TABLE ONLY? tableOrPartition alterAction                # alterTable
  | ALTER CLUSTER SWAP TABLE qualifiedName TO qualifiedName withOptions? # swapTable
  | DROP (TABLE | VIEW) ifExists? qualifiedNames (CASCADE | RESTRICT)? # dropRelations
  | TRUNCATE TABLE? qualifiedNames                                # truncate
  | CREATE (OR REPLACE)? VIEW qualifiedName identifierList? AS query # createView
  | CREATE SCHEMA ifNotExists? identifier                         # createSchema
  | DROP SCHEMA ifExists? identifier (',' identifier)* (CASCADE | RESTRICT)? # dropSchema
  | CREATE (OR REPLACE)? ANALYZER identifier (EXTENDS identifier)?
    (WITH? '(' analyzerElements? ')')?                            # createAnalyzer
  | DROP ANALYZER identifier                                      # dropAnalyzer
  ;

ifExists: IF EXISTS;

ifNotExists: IF NOT EXISTS;

likeSource: LIKE qualifiedName likeOption*;

likeOption
  : (INCLUDING | EXCLUDING) (ALL | CONSTRAINTS | DEFAULTS | GENERATED | INDEXES | STORAGE)
  ;

tableElement
  : constraintName? (key columnList | check)                      # tableConstraint
  | INDEX identifier USING identifier columnList withOptions?     # indexDefinition
  | columnDefinition                                              # columnElement
  ;

columnDefinition: columnPath (generation | dataType) columnConstraint*;

columnConstraint
  : constraintName? (key | check)                                 # namedConstraint
  | NOT? NULL                                                     # nullability
  | DEFAULT expression                                            # defaultValue
  | GENERATED (ALWAYS | BY DEFAULT) AS IDENTITY                   # identity
  | generation                                                    # generatedValue
  | INDEX (OFF | USING identifier withOptions?)                   # columnIndex
  | STORAGE withOptions                                           # columnStorage
  ;

generation: (GENERATED ALWAYS)? AS expression STORED?;

constraintName: CONSTRAINT identifier;

key: PRIMARY KEY | UNIQUE;

check: CHECK '(' expression ')';

columnPath: identifier ('[' StringLiteral ']')*;

columnList: '(' columnPath (',' columnPath)* ')';

partitionedBy: PARTITIONED BY columnList;

clustered: CLUSTERED (BY '(' columnPath ')')? (INTO value SHARDS)?;

alterAction
  : SET optionList withOptions?                                   # setParameters
  | RESET '(' optionName (',' optionName)* ')' withOptions?       # resetParameters
  | ADD COLUMN? columnDefinition (',' ADD COLUMN? columnDefinition)* # addColumns
  | DROP CONSTRAINT identifier                                    # dropConstraint
  | dropColumn (',' dropColumn)*                                  # dropColumns
  | RENAME TO qualifiedName                                       # renameTable
  | renameColumn (',' renameColumn)*                              # renameColumns
  | ALTER COLUMN? columnPath (SET DEFAULT expression | DROP DEFAULT) # setDefault
  | (OPEN | CLOSE)                                                # openOrClose
  ;

dropColumn: DROP COLUMN? ifExists? columnPath;

renameColumn: RENAME COLUMN? columnPath TO columnPath;

analyzerElements: (analyzerStage | option) (','? analyzerStage | ',' option)*;

analyzerStage
  : TOKENIZER analyzerPart
  | (TOKEN_FILTERS | CHAR_FILTERS) WITH? '(' analyzerPart (',' analyzerPart)* ')'
  ;

analyzerPart: label (WITH? optionList)?;

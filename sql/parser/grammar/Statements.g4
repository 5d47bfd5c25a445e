parser grammar Statements;

statement
  : withClause? (orderedQuery | insertion)                        # queryOrInsert
  | UPDATE tableOrPartition aliasName? assignments where? returning? # update
  | DELETE FROM tableOrPartition aliasName? where? returning?     # delete
  | COPY (copiedTable (copySource | where? copyTarget) | parenthesizedQuery copyTarget) # copy
  | definition                                                    # definitionStatement
  | REFRESH TABLE tableOrPartition (',' tableOrPartition)*        # refresh
  | OPTIMIZE TABLE tableOrPartition (',' tableOrPartition)* withOptions? # optimize
  | ANALYZE qualifiedNames?                                       # analyze
  | KILL (ALL | value)                                            # kill
  | EXPLAIN (ANALYZE? VERBOSE? | looseOptionList) statement       # explain
  | SHOW shown                                                    # show
  | sessionCommand                                                # sessionStatement
  ;

insertion
  : INSERT INTO qualifiedName (AS identifier)? columnList? (DEFAULT VALUES | query)
    onConflict? returning?
  ;

onConflict: ON CONFLICT (columnList? DO NOTHING | columnList DO UPDATE assignments where?);

assignments: SET assignment (',' assignment)*;

assignment: reference '=' (DEFAULT | expression);

returning: RETURNING selectList;

copiedTable: qualifiedName (partition columnList? | columnList partition?)?;

// Options may go without WITH only after a single token: after any expression, their parenthesis
// could start a call's arguments.
copySource
  : FROM (STDIN (WITH? copyOptions)? | constant copyOptions | value (WITH copyOptions)?)
    (RETURN SUMMARY)?
  ;

copyTarget: TO ((STDOUT | constant) (WITH? copyOptions)? | DIRECTORY value (WITH copyOptions)?);

copyOptions: looseOptionList | copyKeyword+;

copyKeyword: BINARY | CSV | HEADER | (DELIMITER | NULL | QUOTE | ESCAPE | ENCODING) AS? StringLiteral;

// PostgreSQL's options, which have no equals sign, as well as CrateDB's.
looseOptionList: '(' looseOption (',' looseOption)* ')';

looseOption: optionName ('=' optionValue | constant | label | star='*' | identifierList)?;

shown
  : CREATE TABLE qualifiedName                                    # showCreateTable
  | SCHEMAS showFilter?                                           # showSchemas
  | TABLES ((FROM | IN) identifier)? showFilter?                  # showTables
  | COLUMNS (FROM | IN) qualifiedName ((FROM | IN) identifier)? showFilter? # showColumns
  | (ALL | settingName)                                           # showSetting
  ;

showFilter: LIKE StringLiteral | where;

sessionCommand
  : SET GLOBAL (PERSISTENT | TRANSIENT)? globalSetting (',' globalSetting)* # setGlobal
  | SET (SESSION CHARACTERISTICS AS | LOCAL)? TRANSACTION transactionModes # setTransaction
  | SET (SESSION | LOCAL)?
    (spelledSetting ('=' | TO)? | settingName ('=' | TO))
    (DEFAULT | optionValue (',' optionValue)*)                    # setSetting
  | RESET GLOBAL optionName (',' optionName)*                     # resetGlobal
  | RESET (ALL | settingName)                                     # resetSetting
  | (BEGIN (WORK | TRANSACTION)? | START TRANSACTION) transactionModes? # begin
  | (COMMIT | END | ROLLBACK | ABORT) (WORK | TRANSACTION)?       # endTransaction
  | DEALLOCATE PREPARE? (ALL | identifier | StringLiteral)        # deallocate
  | DISCARD (ALL | PLANS | SEQUENCES | TEMPORARY | TEMP)          # discard
  | DECLARE identifier cursorOption* CURSOR ((WITH | WITHOUT) HOLD)? FOR query # declare
  | (FETCH | MOVE) direction? (FROM | IN)? identifier             # fetch
  | CLOSE (ALL | identifier)                                      # close
  ;

globalSetting: optionName ('=' | TO)? optionValue;

settingName: spelledSetting | identifier ('.' label)*;

spelledSetting: TIME ZONE | SESSION AUTHORIZATION | TRANSACTION ISOLATION LEVEL;

transactionModes: transactionMode (','? transactionMode)*;

transactionMode
  : ISOLATION LEVEL isolationLevel
  | READ (WRITE | ONLY)
  | NOT? DEFERRABLE
  ;

isolationLevel: SERIALIZABLE | REPEATABLE READ | READ (COMMITTED | UNCOMMITTED);

cursorOption: BINARY | ASENSITIVE | INSENSITIVE | NO? SCROLL;

direction
  : NEXT | PRIOR | FIRST | LAST
  | (ABSOLUTE | RELATIVE) rowCount
  | (FORWARD | BACKWARD) (ALL | rowCount)?
  | ALL | rowCount
  ;

rowCount: (minus='-' | '+')? IntegerLiteral;

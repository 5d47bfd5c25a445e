SELECT current_user, session_user, user, current_catalog, current_schema(), current_schemas(false) AS path;
> current_user | session_user | current_user | current_database | current_schema | path
> crate | crate | crate | crate | doc | ["doc"]
SELECT current_setting('SERVER_ENCODING') AS known, current_setting('constructor', true) AS unknown;
> known | unknown
> UTF8 | NULL
SELECT current_setting('keel');
> error invalidSetting: Unknown session setting "keel"
SELECT version() LIKE '%Flotilla%' AS named, pg_postmaster_start_time()::bigint <= now()::bigint AS started;
> named | started
> true | true
SELECT pg_typeof(1.5) AS a, pg_typeof(['x']) AS b, pg_typeof(NULL) AS c, pg_typeof(NULL::ip) AS d;
> a | b | c | d
> double precision | text_array | undefined | ip
SELECT format_type(1015, 9) AS a, format_type(1184, -1) AS b, format_type(1560, 3) AS c, format_type(4, NULL) AS d, format_type(NULL, 1) AS e;
> a | b | c | d | e
> character varying(5)[] | timestamp with time zone | bit(3) | ??? | NULL
SELECT to_regtype('int8[]')::int AS known, to_regtype('hstore') AS unknown;
> known | unknown
> 1016 | NULL
SELECT * FROM pg_get_keywords() WHERE word IN ('select', 'shards') ORDER BY 1;
> word | catcode | catdesc
> select | R | reserved
> shards | U | unreserved
SELECT has_database_privilege('crate', 'temp') AS a, has_database_privilege('crate', 'crate', 'TEMP, connect') AS b,
  has_table_privilege(10, 'sys.nodes'::regclass, 'SELECT WITH GRANT OPTION') AS c, has_schema_privilege(NULL, 'usage') AS d,
  has_function_privilege('crate', 'pg_typeof(integer)', 'execute') AS e;
> a | b | c | d | e
> false | true | true | NULL | true
SELECT has_table_privilege('sys.nodes', 'usage');
> error invalidArgument: Unknown privilege "usage". The privileges are: select, insert, update, references, delete, truncate, trigger
SELECT has_schema_privilege('stowaway', 'doc', 'usage');
> error invalidArgument: There is no user 'stowaway'
SELECT has_database_privilege('other', 'connect');
> error invalidArgument: There is no database 'other'
SELECT has_function_privilege('scuttle()', 'execute');
> error unknownFunction: There is no function 'scuttle'

CREATE TABLE yard.hulls (
  dock VARCHAR(4), slot INT, draft NUMERIC(5, 2) DEFAULT 1.5 CONSTRAINT floats CHECK (draft > 0),
  crew OBJECT AS (names TEXT[]), next_slot INT GENERATED ALWAYS AS (slot + 1),
  PRIMARY KEY (slot, dock)
) CLUSTERED INTO 1 SHARDS;
> ok 1
CREATE TABLE hulls (id INT) CLUSTERED INTO 1 SHARDS;
> ok 1
CREATE TABLE "Tugs" (id INT) CLUSTERED INTO 1 SHARDS;
> ok 1

SELECT n.nspname, c.relname, c.relkind, c.relnatts, c.relchecks, c.relhasindex, am.amname,
  pg_table_is_visible(c.oid) AS visible, c.oid::regclass::text AS shown, pg_get_userbyid(c.relowner) AS owner
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace LEFT JOIN pg_am am ON am.oid = c.relam
WHERE n.nspname IN ('doc', 'yard') ORDER BY 1, 2;
> nspname | relname | relkind | relnatts | relchecks | relhasindex | amname | visible | shown | owner
> doc | Tugs | r | 1 | 0 | false | NULL | true | "Tugs" | crate
> doc | hulls | r | 1 | 0 | false | NULL | true | hulls | crate
> yard | hulls | r | 6 | 1 | true | NULL | false | yard.hulls | crate
> yard | hulls_pkey | i | 2 | 0 | false | hash | false | yard.hulls_pkey | crate
SELECT attnum, attname, format_type(atttypid, atttypmod) AS type, attnotnull, attgenerated, pg_get_expr(adbin, adrelid) AS expression
FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
WHERE attrelid = 'yard.hulls'::regclass ORDER BY attnum;
> attnum | attname | type | attnotnull | attgenerated | expression
> 1 | dock | character varying(4) | true | '' | NULL
> 2 | slot | integer | true | '' | NULL
> 3 | draft | numeric(5,2) | false | '' | 1.5
> 4 | crew | json | false | '' | NULL
> 5 | crew['names'] | text[] | false | '' | NULL
> 6 | next_slot | integer | false | s | slot + 1
SELECT conname, contype, conkey, conindid::regclass::text AS index, pg_get_constraintdef(oid, true) AS definition
FROM pg_constraint WHERE connamespace = 'yard'::regnamespace ORDER BY 1;
> conname | contype | conkey | index | definition
> floats | c | NULL | - | CHECK (draft > 0)
> hulls_pkey | p | [2,1] | yard.hulls_pkey | PRIMARY KEY (slot, dock)
SELECT indkey, pg_get_indexdef(indexrelid) AS whole, pg_get_indexdef(indexrelid, 2, false) AS second
FROM pg_index WHERE indrelid = 'yard.hulls'::regclass;
> indkey | whole | second
> [2,1] | CREATE UNIQUE INDEX hulls_pkey ON yard.hulls USING hash (slot, dock) | dock
SELECT attnum, attname FROM pg_attribute WHERE attrelid = 'yard.hulls_pkey'::regclass ORDER BY 1;
> attnum | attname
> 1 | slot
> 2 | dock
SELECT schemaname, tablename, hasindexes FROM pg_tables WHERE tablename = 'hulls' ORDER BY 1;
> schemaname | tablename | hasindexes
> doc | hulls | false
> yard | hulls | true
SELECT constraint_name, check_clause FROM information_schema.check_constraints ORDER BY 1;
> constraint_name | check_clause
> floats | draft > 0
> yard_hulls_dock_not_null | dock IS NOT NULL
> yard_hulls_slot_not_null | slot IS NOT NULL

-- OIDs are unique, and do not change when other things come and go.
SELECT count(*) = count(DISTINCT oid) AS is_unique FROM pg_class;
> is_unique
> true
SELECT count(*) = count(DISTINCT oid) AS is_unique FROM pg_proc;
> is_unique
> true
CREATE TABLE seen (name TEXT, oid INT) CLUSTERED INTO 1 SHARDS;
> ok 1
INSERT INTO seen SELECT relname, oid FROM pg_class WHERE relnamespace = 'yard'::regnamespace;
> ok 2
DROP TABLE hulls;
> ok 1
CREATE TABLE aaa.first (id INT PRIMARY KEY) CLUSTERED INTO 1 SHARDS;
> ok 1
SELECT name, oid::regclass::text AS now FROM seen ORDER BY 1;
> name | now
> hulls | yard.hulls
> hulls_pkey | yard.hulls_pkey

-- Names follow the search path and the rules of quoting.
SELECT '"Tugs"'::regclass::text AS quoted, 'YARD . Hulls'::regclass::text AS folded,
  'crate.pg_catalog.pg_class'::regclass::text AS whole, 7::regclass::text AS unknown, 0::regclass::text AS zero;
> quoted | folded | whole | unknown | zero
> "Tugs" | yard.hulls | pg_class | 7 | -
SELECT 'Tugs'::regclass;
> error unknownRelation: There is no relation named 'Tugs'
SELECT to_regclass('hulls') AS a, TRY_CAST('hulls' AS regclass) AS b, to_regclass('yard.') AS c, to_regclass('__proto__') AS d, NULL::regclass AS e;
> a | b | c | d | e
> NULL | NULL | NULL | NULL | NULL
SET search_path = yard, doc;
> ok 0
SELECT to_regclass('hulls')::text AS found, current_schema, current_schemas(true) AS schemas;
> found | current_schema | schemas
> hulls | yard | ["pg_catalog","yard","doc"]
-- args: ["hulls"]
SELECT relname FROM pg_class WHERE oid = ?::regclass;
> relname
> hulls
SELECT 'nowhere'::regnamespace;
> error unknownSchema: There is no schema named 'nowhere'
EXPLAIN SELECT pg_table_is_visible(oid) FROM pg_class;
> QUERY PLAN
> Eval[pg_table_is_visible(oid) AS pg_table_is_visible] (rows=1000)
>   └ Collect[pg_catalog.pg_class | [oid]] (rows=1000)

SELECT t.typname, t.typinput = 'pg_catalog.array_in'::regproc AS is_array, p.proname
FROM pg_type t JOIN pg_proc p ON p.oid = t.typreceive WHERE t.oid IN (23, 1007, 1184) ORDER BY t.oid;
> typname | is_array | proname
> int4 | false | int4recv
> _int4 | true | array_recv
> timestamptz | false | timestamptz_recv
SELECT proname, prokind, provolatile, pg_get_function_arguments(oid) AS takes, pg_get_function_result(oid) AS gives, pg_function_is_visible(oid) AS visible
FROM pg_proc WHERE oid IN ('current_setting'::regproc, 'unnest'::regproc) ORDER BY 1;
> proname | prokind | provolatile | takes | gives | visible
> current_setting | f | s | text, boolean | text | true
> unnest | f | i | anyarray, VARIADIC anyarray | SETOF record | true
SELECT 'no_such'::regproc;
> error unknownFunction: There is no function named 'no_such'
SELECT obj_description('sys.nodes'::regclass, 'pg_class') AS described, obj_description('hulls'::regclass) AS plain;
> described | plain
> The nodes that are alive. | NULL
SELECT datname, pg_encoding_to_char(encoding) AS encoding, rolname FROM pg_database JOIN pg_roles r ON r.oid = datdba;
> datname | encoding | rolname
> crate | UTF8 | crate

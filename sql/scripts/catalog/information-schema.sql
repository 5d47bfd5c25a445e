CREATE TABLE fleet.trips (
  ship TEXT, day INT, tons NUMERIC(8, 2) DEFAULT 0 CONSTRAINT afloat CHECK (tons >= 0),
  cargo ARRAY(OBJECT(STRICT) AS (kind VARCHAR(12), crates SMALLINT)),
  next_day INT GENERATED ALWAYS AS (day + 1), logged TIMESTAMPTZ NOT NULL,
  PRIMARY KEY (ship, day)
) CLUSTERED BY (ship) INTO 2 SHARDS PARTITIONED BY (day)
WITH (number_of_replicas = '0-2', "history.retention" = '2m', "routing.allocation.exclude.zone" = 'reef');
> ok 1
CREATE TABLE fleet.ports (code TEXT CONSTRAINT port_key PRIMARY KEY) CLUSTERED INTO 1 SHARDS WITH (column_policy = 'dynamic');
> ok 1
INSERT INTO fleet.trips (ship, day, logged) VALUES ('Ada', 7, 0), ('Ada', 8, 0);
> ok 2

SELECT table_name, table_type, number_of_shards, number_of_replicas, clustered_by, partitioned_by, column_policy, closed
FROM information_schema.tables WHERE table_schema = 'fleet' OR table_name = 'nodes' ORDER BY 1;
> table_name | table_type | number_of_shards | number_of_replicas | clustered_by | partitioned_by | column_policy | closed
> nodes | BASE TABLE | NULL | NULL | NULL | NULL | strict | NULL
> ports | BASE TABLE | 1 | 0-1 | code | NULL | dynamic | false
> trips | BASE TABLE | 2 | 0-2 | ship | ["day"] | strict | false
-- types
SELECT settings['history']['retention'] AS retention, settings['routing']['allocation']['exclude'] AS exclude,
  settings['blocks']['write'] AS blocked, settings['write']['wait_for_active_shards'] AS active
FROM information_schema.tables WHERE table_name = 'trips';
> retention: bigint | exclude: object | blocked: boolean | active: text
> 120000 | {"zone":"reef"} | false | 1
SELECT ordinal_position, column_name, data_type, is_nullable, column_default, generation_expression,
  character_maximum_length, numeric_precision, numeric_scale, column_details['path'] AS path
FROM information_schema.columns WHERE table_name = 'trips' ORDER BY 1;
> ordinal_position | column_name | data_type | is_nullable | column_default | generation_expression | character_maximum_length | numeric_precision | numeric_scale | path
> 1 | ship | text | NO | NULL | NULL | NULL | NULL | NULL | []
> 2 | day | integer | NO | NULL | NULL | NULL | 32 | 0 | []
> 3 | tons | numeric | YES | 0 | NULL | NULL | 8 | 2 | []
> 4 | cargo | object_array | YES | NULL | NULL | NULL | NULL | NULL | []
> 5 | cargo['kind'] | text | YES | NULL | NULL | 12 | NULL | NULL | ["kind"]
> 6 | cargo['crates'] | smallint | YES | NULL | NULL | NULL | 16 | 0 | ["crates"]
> 7 | next_day | integer | YES | NULL | day + 1 | NULL | 32 | 0 | []
> 8 | logged | timestamp with time zone | NO | NULL | NULL | NULL | NULL | NULL | []
SELECT column_name, data_type FROM information_schema.columns
WHERE table_name = 'segments' AND column_name LIKE 'n%' ORDER BY ordinal_position;
> column_name | data_type
> node | object
> node['id'] | text
> node['name'] | text
> num_docs | integer
SELECT table_name, "values", number_of_shards, number_of_replicas, closed
FROM information_schema.table_partitions ORDER BY "values"['day'];
> table_name | values | number_of_shards | number_of_replicas | closed
> trips | {"day":7} | 2 | 0-2 | false
> trips | {"day":8} | 2 | 0-2 | false
SELECT table_name, constraint_name, constraint_type FROM information_schema.table_constraints
WHERE table_schema = 'fleet' ORDER BY 1, 2;
> table_name | constraint_name | constraint_type
> ports | fleet_ports_code_not_null | CHECK
> ports | port_key | PRIMARY KEY
> trips | afloat | CHECK
> trips | fleet_trips_day_not_null | CHECK
> trips | fleet_trips_logged_not_null | CHECK
> trips | fleet_trips_ship_not_null | CHECK
> trips | trips_pkey | PRIMARY KEY
SELECT constraint_name, column_name, ordinal_position FROM information_schema.key_column_usage ORDER BY 1, 3;
> constraint_name | column_name | ordinal_position
> port_key | code | 1
> trips_pkey | ship | 1
> trips_pkey | day | 2
SELECT * FROM information_schema.schemata ORDER BY schema_name;
> catalog_name | schema_name
> crate | blob
> crate | doc
> crate | fleet
> crate | information_schema
> crate | pg_catalog
> crate | sys

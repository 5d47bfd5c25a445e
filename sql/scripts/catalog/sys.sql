CREATE TABLE probes (id INT PRIMARY KEY, site TEXT) CLUSTERED INTO 2 SHARDS;
> ok 1
INSERT INTO probes SELECT n, 'north' FROM generate_series(1, 10) AS t (n);
> ok 10
SELECT id, num_docs, state, routing_state, seq_no_stats['max_seq_no'] AS last, recovery['source'] AS source
FROM sys.shards WHERE table_name = 'probes' AND "primary" ORDER BY id;
> id | num_docs | state | routing_state | last | source
> 0 | 8 | STARTED | STARTED | 7 | log
> 1 | 2 | STARTED | STARTED | 1 | log
-- Followers are counted after they have caught up.
SELECT DISTINCT id, num_docs FROM sys.shards ORDER BY id;
> id | num_docs
> 0 | 8
> 1 | 2
SELECT count(*) = 2 * (SELECT count(*) FROM sys.nodes) AS a_copy_on_each_node FROM sys.shards;
> a_copy_on_each_node
> true
SELECT * FROM sys.health;
> health | missing_shards | partition_ident | severity | table_name | table_schema | underreplicated_shards
> GREEN | 0 | NULL | 1 | probes | doc | 0
SELECT * FROM sys.cluster_health;
> description | health | missing_shards | pending_tasks | severity | underreplicated_shards
> '' | GREEN | 0 | 0 | 1 | 0
SELECT c.name, n.is_master, n.version['number'] AS number
FROM sys.cluster c JOIN sys.nodes n ON n.id = c.master_node;
> name | is_master | number
> flotilla | true | 6.4.3
SELECT table_name, shard_id, count(*) AS leaders FROM sys.raft_groups WHERE role = 'leader' GROUP BY 1, 2 ORDER BY 1, 2;
> table_name | shard_id | leaders
> probes | 0 | 1
> probes | 1 | 1
> NULL | NULL | 1

-- More replicas than there are nodes.
CREATE TABLE greedy (x INT) CLUSTERED INTO 1 SHARDS WITH (number_of_replicas = 4);
> ok 1
SELECT count(*), count(*) FILTER (WHERE state = 'UNASSIGNED' AND node IS NULL) > 0 AS unplaced
FROM sys.shards WHERE table_name = 'greedy';
> count | unplaced
> 5 | true
SELECT table_name, health, underreplicated_shards FROM sys.health ORDER BY 1;
> table_name | health | underreplicated_shards
> greedy | YELLOW | 1
> probes | GREEN | 0
SELECT * FROM sys.cluster_health;
> description | health | missing_shards | pending_tasks | severity | underreplicated_shards
> Some shards lack a copy. See sys.health | YELLOW | 0 | 0 | 2 | 1
DELETE FROM sys.shards;
> error operationNotAllowed: The system table "sys.shards" does not allow DELETE

CREATE TABLE meters (id INT PRIMARY KEY, watts INT) CLUSTERED INTO 1 SHARDS WITH ("history.retention" = 0);
> ok 1
INSERT INTO meters SELECT n, n FROM generate_series(1, 100) AS t (n);
> ok 100
SELECT count(*) FROM sys.segments;
> count
> 0
OPTIMIZE TABLE meters;
> ok 1
INSERT INTO meters SELECT n, n FROM generate_series(101, 130) AS t (n);
> ok 30
OPTIMIZE TABLE meters WITH (flush = false);
> ok 1
SELECT DISTINCT num_docs, deleted_docs FROM sys.segments ORDER BY 1;
> num_docs | deleted_docs
> 30 | 0
> 100 | 0
-- args: [1]
OPTIMIZE TABLE meters WITH (max_num_segments = ?);
> ok 1
SELECT DISTINCT num_docs, deleted_docs FROM sys.segments;
> num_docs | deleted_docs
> 130 | 0
SELECT count(*) = (SELECT count(*) FROM sys.nodes) AS one_on_each_node FROM sys.segments;
> one_on_each_node
> true
DELETE FROM meters WHERE id > 90;
> ok 40
OPTIMIZE TABLE meters WITH (only_expunge_deletes = true);
> ok 1
SELECT DISTINCT num_docs, deleted_docs FROM sys.segments;
> num_docs | deleted_docs
> 90 | 0
SELECT count(*), sum(watts) FROM meters;
> count | sum
> 90 | 4095

CREATE TABLE bills (month INT, cents INT) CLUSTERED INTO 1 SHARDS PARTITIONED BY (month);
> ok 1
OPTIMIZE TABLE bills;
> ok 0
INSERT INTO bills VALUES (1, 10), (2, 20), (2, 30);
> ok 3
OPTIMIZE TABLE bills PARTITION (month = 2);
> ok 1
SELECT DISTINCT num_docs FROM sys.segments WHERE table_name = 'bills';
> num_docs
> 2
OPTIMIZE TABLE bills, meters, bills PARTITION (month = 1);
> ok 3
OPTIMIZE TABLE bills PARTITION (month = 3);
> error unknownPartition: doc.bills has no partition with those values
OPTIMIZE TABLE bills WITH (max_num_segments = 0);
> error invalidSetting: Invalid value "0" for "max_num_segments": it must be an integer from 1 to 2147483647
OPTIMIZE TABLE bills WITH (max_segments = 1);
> error invalidSetting: Unknown option "max_segments". Did you mean "max_num_segments"?
OPTIMIZE TABLE bills WITH (max_num_segments = 1, only_expunge_deletes = true);
> error invalidSetting: The options "max_num_segments" and "only_expunge_deletes" exclude each other
OPTIMIZE TABLE sys.shards;
> error operationNotAllowed: The system table "sys.shards" does not allow OPTIMIZE

ANALYZE;
> ok 1
ANALYZE meters, bills;
> ok 1
ANALYZE metres;
> error unknownRelation: Relation 'metres' unknown

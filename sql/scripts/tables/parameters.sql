create table meters (id int, kind text) clustered into 2 shards partitioned by (kind) with (codec = 'best_compression');
> ok 1
insert into meters values (1, 'gas'), (2, 'water');
> ok 2
alter table meters set (number_of_replica = 1);
> error invalidSetting: Invalid property "number_of_replica" passed to [ALTER | CREATE] TABLE statement. Did you mean "number_of_replicas"?
alter table meters set (number_of_replicas = 'many');
> error invalidSetting: Invalid value "many" for "number_of_replicas": it must be a number, or a range such as 0-1 or 1-all
alter table meters set ("store.type" = 'niofs');
> error invalidSetting: "store.type" can be given only in CREATE TABLE
alter table meters partition (kind = 'gas') set (column_policy = 'dynamic');
> error invalidSetting: "column_policy" is for a whole table, not for a partition
alter table meters partition (kind = 'oil') set (number_of_replicas = 1);
> error unknownPartition: doc.meters has no partition with those values
alter table meters partition (kind = 'gas') add column x int;
> error unsupported: A partition allows only SET, RESET, OPEN and CLOSE

alter table meters partition (kind = 'gas') set ("blocks.write" = true) with (timeout = '1m');
> ok -1
insert into meters values (3, 'gas');
> error blocked: A partition of doc.meters allows no write while "blocks.write" is set
delete from meters where kind = 'gas';
> error blocked: A partition of doc.meters allows no delete while "blocks.write" is set
insert into meters values (3, 'water');
> ok 1
-- The table's new value replaces those of its partitions, unless it is for ONLY the table.
alter table meters reset ("blocks.write");
> ok -1
insert into meters values (4, 'gas');
> ok 1
alter table only meters set ("blocks.read" = true);
> ok -1
alter table only meters reset ("blocks.read");
> ok -1
select count(*) from meters;
> count
> 4

alter table meters set ("blocks.read_only" = true);
> ok -1
update meters set id = 0;
> error blocked: The table doc.meters allows no write while "blocks.read_only" is set
alter table meters set (refresh_interval = 5);
> error blocked: The table doc.meters allows no change while "blocks.read_only" is set
alter table meters add column x int;
> error blocked: The table doc.meters allows no change while "blocks.read_only" is set
drop table meters;
> error blocked: The table doc.meters allows no drop while "blocks.read_only" is set
alter table meters set ("blocks.read_only" = false, "blocks.read_only_allow_delete" = true);
> ok -1
truncate meters;
> error blocked: The table doc.meters allows no write while "blocks.read_only_allow_delete" is set
delete from meters where kind = 'water';
> ok 2
alter table meters reset ("blocks.read_only", "blocks.read_only_allow_delete");
> ok -1

alter table meters set ("mapping.total_fields.limit" = 1);
> ok -1
alter table meters add column x int;
> error limitExceeded: The table would have more than 1 columns. "mapping.total_fields.limit" sets that limit
alter table meters set (number_of_shards = 3, "translog.flush_threshold_size" = 1048576, "routing.allocation.require.zone" = 'a, b');
> ok -1
show create table meters;
> SHOW CREATE TABLE doc.meters
> CREATE TABLE IF NOT EXISTS "doc"."meters" (
>    "id" INTEGER,
>    "kind" TEXT
> )
> CLUSTERED INTO 3 SHARDS
> PARTITIONED BY ("kind")
> WITH (
>    codec = 'best_compression',
>    column_policy = 'strict',
>    "mapping.total_fields.limit" = 1,
>    number_of_replicas = '0-1',
>    "routing.allocation.require.zone" = 'a,b',
>    "translog.flush_threshold_size" = '1mb'
> )

insert into meters values (5, 'steam');
> ok 1
alter table meters partition (kind = 'gas') close;
> ok -1
select id from meters;
> id
> 5
insert into meters values (6, 'gas');
> error operationNotAllowed: A partition of doc.meters is closed. ALTER TABLE ... OPEN opens it
alter table meters close;
> ok -1
select id from meters;
> error operationNotAllowed: The table doc.meters is closed. ALTER TABLE ... OPEN opens it
delete from meters;
> error operationNotAllowed: The table doc.meters is closed. ALTER TABLE ... OPEN opens it
alter table meters open;
> ok -1
select id from meters order by id;
> id
> 1
> 4
> 5

create table aged (kind text) partitioned by (kind) with (partition_retention = '30d');
> error invalidSetting: "partition_retention" needs a partition column that is a date or timestamp, or is generated from one by a function such as date_trunc

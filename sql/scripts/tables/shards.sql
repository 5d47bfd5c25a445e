create table notes (body text, tags object as (n int)) clustered into 4 shards;
> ok 1
insert into notes select n::text, {n = n} from generate_series(1, 500) as s (n);
> ok 500
create table before as select _id as id, body, tags from notes;
> ok 500
alter table notes set (number_of_shards = 3);
> error invalidSetting: Set "blocks.write" = true before changing the number of shards of doc.notes
alter table notes set ("blocks.write" = true);
> ok -1
alter table notes set (number_of_shards = 3, codec = 'default');
> error invalidSetting: Here "number_of_shards" can only be set, and only on its own
alter table notes set (number_of_shards = 0);
> error invalidSetting: Invalid value "0" for "number_of_shards": it must be an integer from 1 to 2147483647
alter table notes set (number_of_shards = 5000);
> error limitExceeded: A table or partition may have at most 1024 shards, and not 5000
alter table notes set (number_of_shards = 3);
> ok 0
select count(*) from notes join before on notes._id = before.id and notes.body = before.body and notes.tags = before.tags;
> count
> 500
select count(*) from notes where _id in (select id from before);
> count
> 500
alter table notes reset ("blocks.write");
> ok -1
insert into notes (body) values ('new');
> ok 1
show create table notes;
> SHOW CREATE TABLE doc.notes
> CREATE TABLE IF NOT EXISTS "doc"."notes" (
>    "body" TEXT,
>    "tags" OBJECT(DYNAMIC) AS (
>       "n" INTEGER
>    )
> )
> CLUSTERED INTO 3 SHARDS
> WITH (
>    column_policy = 'strict',
>    number_of_replicas = '0-1'
> )

create table keyed (day int, id int, primary key (day, id)) clustered into 2 shards partitioned by (day) with (number_of_routing_shards = 8);
> ok 1
insert into keyed select n % 2, n from generate_series(1, 100) as s (n);
> ok 100
alter table keyed partition (day = 1) set ("blocks.write" = true);
> ok -1
alter table keyed partition (day = 1) set (number_of_shards = 3);
> error invalidSetting: number_of_routing_shards (8) must be a multiple of the number of shards (3)
alter table keyed partition (day = 1) set (number_of_shards = 8);
> ok 0
alter table keyed reset ("blocks.write");
> ok -1
insert into keyed select n % 2, n from generate_series(1, 102) as s (n) on conflict do nothing;
> ok 2
select day, count(*) from keyed group by day order by day;
> day | count
> 0 | 51
> 1 | 51

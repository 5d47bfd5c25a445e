create table events (id int primary key, device text, value double, tags object as (room text, floor int))
  clustered into 2 shards;
> ok 1
create table devices (device text primary key, owner text) clustered into 2 shards;
> ok 1
insert into events (id, device, value) select n, (n % 5)::text, n from generate_series(1, 100) as s (n);
> ok 100
insert into devices values ('1', 'Ada');
> ok 1

explain select value from events where id = 7;
> QUERY PLAN
> Gather (rows=1)
>   └ Eval[value] (rows=1)
>     └ Get[doc.events | [id, value] | (id = 7)] (rows=1)
explain (costs false) select device, avg(value) from events where value > 1 + 1 group by device order by 2 desc limit 3;
> QUERY PLAN
> Limit[3;0]
>   └ Eval[device, avg]
>     └ OrderBy[avg DESC | top 3]
>       └ Eval[device, avg]
>         └ GroupHashAggregate[device | avg(value) | final]
>           └ Gather
>             └ GroupHashAggregate[device | avg(value) | partial]
>               └ Collect[doc.events | [device, value] | (value > 2.0)]
explain (costs false) select id from events where tags['floor'] = 2 or tags['floor'] = 3 order by value limit 5;
> QUERY PLAN
> Limit[5;0]
>   └ Eval[id]
>     └ OrderBy[value ASC | top 5]
>       └ Gather
>         └ OrderBy[value ASC | top 5]
>           └ Eval[id, value]
>             └ Collect[doc.events | [id, value, tags['floor']] | (tags['floor'] = ANY [2,3])]
explain (costs false) select owner, count(*) from devices join events using (device) group by owner;
> QUERY PLAN
> Eval[owner, count]
>   └ GroupHashAggregate[owner | count(*) | final]
>     └ Gather[with broadcast]
>       ├ GroupHashAggregate[owner | count(*) | partial]
>       │  └ HashJoin[INNER | (device = device)]
>       │    ├ Collect[doc.events | [device] | true]
>       │    └ Supplied[device, owner]
>       └ Gather
>         └ Collect[doc.devices | [device, owner] | true]
explain (costs false) select owner from devices d where exists (select 1 from events where device = d.device);
> QUERY PLAN
> Eval[owner]
>   └ HashJoin[SEMI | (device = device)]
>     ├ Gather
>     │  └ Collect[doc.devices | [device, owner] | true]
>     └ Gather
>       └ Collect[doc.events | [device] | true]
explain (costs false) update events set value = value + 1 where device = '1';
> QUERY PLAN
> Gather
>   └ Eval[_shard, _seq_no, _version, id, device, value, tags, tags['room'], tags['floor'], (value + 1.0) AS value]
>     └ Collect[doc.events | [id, device, value, tags, tags['room'], tags['floor'], _seq_no, _version, _shard] | (device = '1')]
explain create table other (id int);
> error unsupported: EXPLAIN needs a query, or a write that reads rows
explain (costs false) select value from events join devices using (device) where devices.device = '1';
> QUERY PLAN
> Gather[with broadcast]
>   ├ Eval[value]
>   │  └ HashJoin[INNER | (device = device)]
>   │    ├ Collect[doc.events | [device, value] | (device = '1')]
>   │    └ Supplied[device]
>   └ Gather
>     └ Get[doc.devices | [device] | (device = '1')]
explain (costs false) select count(distinct device), count(*) from events;
> QUERY PLAN
> Eval[coalesce(count, 0) AS count, coalesce(count, 0) AS count]
>   └ HashAggregate[count(device) FILTER (WHERE (tag = 0)), max(count) FILTER (WHERE (tag = 1))]
>     └ GroupHashAggregate[tag, case((tag = 0), device, NULL) | count(*) FILTER (WHERE (tag = 1)) | final]
>       └ Gather[with broadcast]
>         ├ GroupHashAggregate[tag, case((tag = 0), device, NULL) | count(*) FILTER (WHERE (tag = 1)) | partial]
>         │  └ NestedLoopJoin[INNER | true]
>         │    ├ Collect[doc.events | [device] | true]
>         │    └ Supplied[tag]
>         └ Values[tag]

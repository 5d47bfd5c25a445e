create table boxes (id int primary key, shelf int, label object as (size int, tags text[]));
> ok 1
insert into boxes values (1, 1, {size = 5, tags = ['x', 'y']}), (2, 1, {size = 7}), (3, 2, null);
> ok 3

-- A key that a subquery or view selects is found under the same spelling.
create view sizes as select id, label['size'], label['tags'] from boxes;
> ok 1
select label['size'], sizes.label['tags'][2] from sizes order by id;
> label['size'] | label['tags'][2]
> 5 | y
> 7 | NULL
> NULL | NULL
select label['size'] from boxes union select 6 order by label['size'];
> label['size']
> 5
> 6
> 7
> NULL
select "label['size']", boxes."label['tags']"[1] from boxes where "label['size']" = 5;
> label['size'] | label['tags'][1]
> 5 | x
select "label['colour']" from boxes;
> error unknownColumn: Column label['colour'] unknown
select "lid['size']" from boxes;
> error unknownColumn: Column lid unknown

-- An aggregate of outer columns belongs to the outer query.
select (select max(boxes.id)) as highest from boxes;
> highest
> 3
select shelf, (select label['size'] from boxes b where b.id = max(a.id)) as size from boxes a group by shelf order by 1;
> shelf | size
> 1 | 7
> 2 | NULL
select id, (select sum(b.id + a.id) from boxes b) as total from boxes a order by 1;
> id | total
> 1 | 9
> 2 | 12
> 3 | 15
select id from boxes where id = (select max(boxes.id));
> error invalidGrouping: The aggregate max is not allowed in WHERE

-- A volatile value is drawn for each row, and sorted by as it is shown.
select count(distinct drawn) from (select (select gen_random_text_uuid() where shelf > 0) as drawn from boxes) q;
> count
> 3
select array_agg(a) = array_agg(a order by a) as sorted
  from (select random() as a, random() as b from generate_series(1, 50) order by a) q;
> sorted
> true

-- A recursive query's columns take the wider types of its step.
-- types
with recursive r (x, before) as (select 1, null union all select x * 1.5, x from r where x < 3) select * from r;
> x: double precision | before: double precision
> 1.0 | NULL
> 1.5 | 1.0
> 2.25 | 1.5
> 3.375 | 2.25
with recursive r (x) as (select {a = 1} union all select {b = x} from r) select * from r;
> error typeMismatch: The types of the columns of r change with every round. Cast them
with recursive r (x) as (select 1 union all select x + 1 from r limit 3) select * from r;
> error unsupported: r may refer to itself only in the last operand of a UNION without ORDER BY or LIMIT

select * from pg_table_is_visible(1);
> pg_table_is_visible
> NULL
select pg_sleep(0.01), pg_catalog.pg_sleep(null);
> pg_sleep | pg_sleep
> NULL | NULL
set statement_timeout = '1s';
> ok 0
select pg_sleep(3600);
> error cancelled: The statement ran past the statement_timeout of 1000 ms
reset statement_timeout;
> ok 0

set "memory.operation_limit" = '1mb';
> ok 0
select max(array_length(ids, 1)) from (select array_agg(n) over (order by n) as ids from generate_series(1, 2000) s (n)) q;
> error outOfMemory: A window partition needs more memory than it may have, and cannot spill to disk. An operation may hold 1048576 bytes (memory.operation_limit), and all queries on the node 1073741824

-- A side that is too large to broadcast is joined where it can spill.
create table texts (id int, body text) clustered into 2 shards;
> ok 1
insert into texts select n, repeat('x', 200) || n from generate_series(1, 600) s (n);
> ok 600
set "memory.operation_limit" = '64kb';
> ok 0
select count(*), max(length(b.body)) from texts a join texts b on a.id = b.id + 1;
> count | max
> 599 | 203

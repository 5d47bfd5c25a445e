create table readings (id int primary key, device text, region text, value double, count bigint, ok boolean)
  clustered into 3 shards;
> ok 1
insert into readings values
  (1, 'a', 'north', 1.5, 10, true), (2, 'b', 'north', 2.5, 20, false), (3, 'a', 'south', null, 30, true),
  (4, 'c', null, -4, null, null), (5, 'b', 'south', 8, 9007199254740993, true), (6, null, 'north', 0, 1, false);
> ok 6

-- types
select * from readings order by id;
> id: integer | device: text | region: text | value: double precision | count: bigint | ok: boolean
> 1 | a | north | 1.5 | 10 | true
> 2 | b | north | 2.5 | 20 | false
> 3 | a | south | NULL | 30 | true
> 4 | c | NULL | -4.0 | NULL | NULL
> 5 | b | south | 8.0 | 9007199254740993 | true
> 6 | NULL | north | 0.0 | 1 | false
select id from readings where value > 1 and device <> 'b' or ok is null order by id;
> id
> 1
> 4
select id from readings where not (value > 1) order by id desc;
> id
> 6
> 4
select id from readings where device in ('a', 'c', null) and id between 2 and 5 order by 1;
> id
> 3
> 4
select id from readings where device not in ('a', null);
> id
select id, value from readings order by value desc, id limit 3;
> id | value
> 3 | NULL
> 5 | 8.0
> 2 | 2.5
select id, value from readings order by value desc nulls last limit 2 offset 1;
> id | value
> 2 | 2.5
> 1 | 1.5
select id from readings order by device nulls first, value * -1 limit all offset 3;
> id
> 5
> 2
> 4
select distinct region from readings order by region;
> region
> north
> south
> NULL
select distinct on (region) region, id from readings order by region, id desc;
> region | id
> north | 6
> south | 5
> NULL | 4
select id from readings where region like 'n%h' and device ilike '_' order by id;
> id
> 1
> 2
select case when value < 0 then 'low' when value < 2 then 'middle' else 'high' end as band, coalesce(device, '?')
  from readings order by id;
> band | coalesce
> middle | a
> high | b
> high | a
> low | c
> high | b
> middle | ?
-- args: [2, "north", 1]
select id from readings where id >= ? and region = ? order by id limit ?;
> id
> 2
-- args: [1.5]
select id from readings where id = ?;
> id
-- args: [[1.5, 2]]
select id from readings where id = any(?);
> id
> 2
-- args: [[5, 1, 99]]
select id, _id, _seq_no >= 0 as numbered, _version, _primary_term from readings where id = any(?) order by id;
> id | _id | numbered | _version | _primary_term
> 1 | 1 | true | 1 | 1
> 5 | 5 | true | 1 | 1

-- A branch that is not taken raises no error.
select case when value = 0 then null else 10 / id end as share, case when id > 9 then 1 / 0 end as never
  from readings where id > 4 order by id;
> share | never
> 2 | NULL
> NULL | NULL
select 10 / (id - 1) from readings;
> error divisionByZero: Division by zero
-- Nor does a row that the limit leaves out.
select 10 / (n - 3) as share from generate_series(1, 5) as s (n) limit 2;
> share
> -5
> -10

select nothing from readings;
> error unknownColumn: Column nothing unknown
select x.id from readings;
> error unknownRelation: Relation 'x' unknown
select id from nowhere;
> error unknownRelation: Relation 'nowhere' unknown
select id from other.readings;
> error unknownSchema: Schema 'other' unknown
select id from readings order by 2;
> error invalidReference: ORDER BY position 2 is not in the select list
select id from readings where id;
> error typeMismatch: WHERE needs a boolean, not a value of type integer
select id from readings limit -1;
> error invalidArgument: LIMIT and OFFSET cannot be negative: -1
select distinct device from readings order by id;
> error invalidReference: With DISTINCT, ORDER BY can use only what is selected, and id is not
select id from readings
  wher id = 1;
> error syntax: line 2:8: unexpected 'id'

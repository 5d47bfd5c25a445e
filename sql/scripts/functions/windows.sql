create table laps (car text, lap int, seconds int, at timestamptz) clustered into 3 shards;
> ok 1
insert into laps values
  ('a', 1, 60, 0), ('a', 2, null, 60000), ('a', 3, 60, 120000), ('a', 4, 58, 400000), ('a', 5, null, null), ('b', 1, 70, 0);
> ok 6

-- types
select car, lap, row_number() over (partition by car order by lap), rank() over w, dense_rank() over w, percent_rank() over w, cume_dist() over w,
  ntile(3) over (partition by car order by lap) from laps window w as (partition by car order by seconds) order by 1, 2;
> car: text | lap: integer | row_number: integer | rank: integer | dense_rank: integer | percent_rank: double precision | cume_dist: double precision | ntile: integer
> a | 1 | 1 | 2 | 2 | 0.25 | 0.6 | 1
> a | 2 | 2 | 4 | 3 | 0.75 | 1.0 | 1
> a | 3 | 3 | 2 | 2 | 0.25 | 0.6 | 2
> a | 4 | 4 | 1 | 1 | 0.0 | 0.2 | 2
> a | 5 | 5 | 4 | 3 | 0.75 | 1.0 | 3
> b | 1 | 1 | 1 | 1 | 0.0 | 1.0 | 1
select lap, lag(seconds) over w as a, lead(seconds, 2, -1) over w as b, lag(seconds, -1) over w as c, lag(seconds, 0) ignore nulls over w as d,
  lag(seconds) ignore nulls over w as e, lead(seconds, 2, lap) ignore nulls over w as f, lag(lap, lap - 1) over w as g, lag(lap, null, 0) over w as h
  from laps where car = 'a' window w as (order by lap) order by lap;
> lap | a | b | c | d | e | f | g | h
> 1 | NULL | 60 | NULL | 60 | NULL | 58 | 1 | NULL
> 2 | 60 | 58 | 60 | NULL | 60 | 58 | 1 | NULL
> 3 | NULL | NULL | 58 | 60 | 60 | 3 | 1 | NULL
> 4 | 60 | -1 | NULL | 58 | 60 | 4 | 1 | NULL
> 5 | 58 | -1 | NULL | NULL | 58 | 5 | 1 | NULL
select lap, first_value(seconds) over w as a, first_value(seconds) ignore nulls over w as b, last_value(seconds) respect nulls over w as c,
  last_value(seconds) ignore nulls over w as d, nth_value(seconds, 2) over w as e, nth_value(seconds, 2) ignore nulls over w as f, nth_value(lap, 0) over w as g
  from laps where car = 'a' window w as (order by lap rows between 1 following and 3 following) order by lap;
> lap | a | b | c | d | e | f | g
> 1 | NULL | 60 | 58 | 58 | 60 | 58 | NULL
> 2 | 60 | 60 | NULL | 58 | 58 | 58 | NULL
> 3 | 58 | 58 | NULL | 58 | NULL | NULL | NULL
> 4 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
> 5 | NULL | NULL | NULL | NULL | NULL | NULL | NULL

-- Results that were given stay as they were.
select lap, array_agg(seconds) over w as a, string_agg(lap::text, '-') over w as b, percentile(lap, [0.5]) over w as c, topk(seconds, 1) over w as d
  from laps where car = 'a' window w as (order by lap) order by lap;
> lap | a | b | c | d
> 1 | [60] | 1 | [1.0] | {"frequencies":[{"estimate":1,"item":60,"lower_bound":1,"upper_bound":1}],"maximum_error":0}
> 2 | [60,null] | 1-2 | [2.0] | {"frequencies":[{"estimate":1,"item":60,"lower_bound":1,"upper_bound":1}],"maximum_error":0}
> 3 | [60,null,60] | 1-2-3 | [2.0] | {"frequencies":[{"estimate":2,"item":60,"lower_bound":2,"upper_bound":2}],"maximum_error":0}
> 4 | [60,null,60,58] | 1-2-3-4 | [3.0] | {"frequencies":[{"estimate":2,"item":60,"lower_bound":2,"upper_bound":2}],"maximum_error":0}
> 5 | [60,null,60,58,null] | 1-2-3-4-5 | [3.0] | {"frequencies":[{"estimate":2,"item":60,"lower_bound":2,"upper_bound":2}],"maximum_error":0}
select lap, count(*) over (order by at range between interval '1 minute' preceding and current row) as a,
  count(*) over (order by at desc range between '2 minutes' preceding and current row) as b,
  count(*) over (order by at range between 60000 preceding and 60000 following) as c,
  count(*) over (order by lap::numeric range between 1.5 preceding and current row) as d from laps where car = 'a' order by lap;
> lap | a | b | c | d
> 1 | 1 | 3 | 2 | 1
> 2 | 2 | 2 | 3 | 2
> 3 | 2 | 1 | 2 | 2
> 4 | 1 | 1 | 1 | 2
> 5 | 1 | 1 | 1 | 2
select count(*) over (order by car range between 1 preceding and current row) from laps;
> error typeMismatch: RANGE cannot have an offset from a text key
select ntile(0) over () from laps;
> error invalidArgument: ntile needs at least one tile
select rank() ignore nulls over () from laps;
> error unsupported: rank cannot be used with IGNORE NULLS or RESPECT NULLS

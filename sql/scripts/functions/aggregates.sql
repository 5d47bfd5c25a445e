create table loans (branch text, id int, amount numeric(20, 2), rate double, term text, paid boolean, at timestamptz) clustered into 4 shards;
> ok 1
select sum(amount) as a, avg(term::interval) as b, array_agg(id) as c, string_agg(branch, ',') as d, arbitrary(id) as e, max_by(id, rate) as f, variance(rate) as g,
  geometric_mean(rate) as h, percentile(rate, 0.5) as i, topk(id) as j, hyperloglog_distinct(id) as k, bool_and(paid) as l, lttb(at, rate, 3) as m from loans;
> a | b | c | d | e | f | g | h | i | j | k | l | m
> NULL | NULL | [] | NULL | NULL | NULL | NULL | NULL | NULL | {} | 0 | NULL | {"x":[],"y":[]}
insert into loans values
  ('a', 1, 0.10, 2, '1 month', true, 1000), ('a', 2, 0.20, 8, '20 hours', true, 2000), ('a', 3, 999999999999999999.99, 2, '5 hours', null, 3000),
  ('b', 4, -5, 0, '-1 day', false, 4000), ('b', null, 6, 9, null, true, 5000), ('c', 6, null, -1, null, null, 6000), ('d', 7, null, null, null, null, null);
> ok 7

-- types
select branch, sum(amount), avg(amount), sum(term::interval), avg(term::interval), avg(at) from loans group by 1 order by 1;
> branch: text | sum: numeric | avg: numeric | sum: interval | avg: interval | avg: double precision
> a | 1000000000000000000.29 | 333333333333333333.43 | "1 mon 1 day 01:00:00" | "10 days 08:20:00" | 2000.0
> b | 1.00 | 0.50 | "-1 days 00:00:00" | "-1 days 00:00:00" | 4500.0
> c | NULL | NULL | NULL | NULL | 6000.0
> d | NULL | NULL | NULL | NULL | NULL
select branch, array_agg(id order by at desc) as ids, string_agg(id::text, branch order by id) as joined, string_agg(term, null order by id) as glued,
  arbitrary(branch) as one, min_by(id, at) as first, max_by(id, rate) as dearest, bool_and(paid), bool_or(paid), every(id > 1) from loans group by 1 order by 1;
> branch | ids | joined | glued | one | first | dearest | bool_and | bool_or | every
> a | [3,2,1] | 1a2a3 | 1 month20 hours5 hours | a | 1 | 2 | true | true | false
> b | [null,4] | 4 | -1 day | b | 4 | NULL | false | true | true
> c | [6] | 6 | NULL | c | 6 | 6 | NULL | NULL | true
> d | [7] | 7 | NULL | d | NULL | NULL | NULL | NULL | true
select any_value(id) from loans where id is null or id = 4;
> any_value
> 4
-- types
select branch, variance(rate), var_samp(rate), stddev_pop(rate), stddev(rate), round(geometric_mean(rate), 9) as mean from loans group by 1 order by 1;
> branch: text | variance: double precision | var_samp: double precision | stddev_pop: double precision | stddev: double precision | mean: numeric
> a | 8.0 | 12.0 | 2.8284271247461903 | 3.4641016151377544 | 3.174802104
> b | 20.25 | 40.5 | 4.5 | 6.363961030678928 | 0.000000000
> c | 0.0 | NULL | 0.0 | NULL | NULL
> d | NULL | NULL | NULL | NULL | NULL
select variance(amount), var_samp(amount), stddev_pop(amount), stddev_samp(amount) from loans where branch = 'b';
> variance | var_samp | stddev_pop | stddev_samp
> 30.25 | 60.5 | 5.5 | 7.778174593052022768409287983153339
select variance(1e15 + id) as large, var_pop(at) as times from loans where branch = 'a';
> large | times
> 0.6666666666666666 | 666666.6666666666
select sum(x), avg(x), variance(x) from unnest(['1.5', '-0.125', '10']::numeric[]) t (x);
> sum | avg | variance
> 11.375 | 3.791666666666666666666666666666667 | 19.71180555555555555555555555555556

-- types
select percentile(rate, 0.5) as a, percentile(id, [0, 0.25, 1], 50) as b, percentile(term::interval, 0.5) as c, percentile(rate, null) as d from loans;
> a: double precision | b: double precision_array | c: interval | d: double precision
> 2.0 | [1.0,2.0,7.0] | "20:00:00" | NULL
select percentile(rate, 1.5) from loans;
> error invalidArgument: percentile needs one or more fractions from 0 to 1
select percentile(rate, []) from loans;
> error invalidArgument: percentile needs one or more fractions from 0 to 1
select percentile(rate, 0.5, 0) from loans;
> error invalidArgument: The compression of percentile must be above 0 and at most 100000
select percentile(x, [0, 0.5, 1]) from unnest(['-Infinity', '1', 'Infinity']::double[]) t (x);
> percentile
> ["-Infinity",1.0,"Infinity"]
select percentile('NaN'::double, 0.5);
> error invalidArgument: percentile cannot rank NaN

select topk(branch, 3) as a, topk(rate, 1)['frequencies']['item'] as b from loans;
> a | b
> {"frequencies":[{"estimate":3,"item":"a","lower_bound":3,"upper_bound":3},{"estimate":2,"item":"b","lower_bound":2,"upper_bound":2},{"estimate":1,"item":"c","lower_bound":1,"upper_bound":1}],"maximum_error":0} | [2.0]
select topk(id, 0) from loans;
> error invalidArgument: The limit of topk must be from 1 to 5000
select topk(id, 4, 6) from loans;
> error invalidArgument: The capacity of topk must be a power of 2 above its limit, and at most 16777216
select hyperloglog_distinct(branch) as a, hyperloglog_distinct(rate, 4) as b, hyperloglog_distinct(paid) as c from loans;
> a | b | c
> 4 | 5 | 2
select hyperloglog_distinct(id, 19) from loans;
> error invalidArgument: The precision of hyperloglog_distinct must be from 4 to 18

select lttb(at, rate, 4) as a, lttb(at, rate, 2) as b, lttb(at, rate, 0)['y'] as c from loans;
> a | b | c
> {"x":[1000,2000,5000,6000],"y":[2.0,8.0,9.0,-1.0]} | {"x":[1000,6000],"y":[2.0,-1.0]} | [2.0,8.0,2.0,0.0,9.0,-1.0]
select lttb(at, rate, 1) from loans;
> error invalidArgument: lttb keeps at least 2 points, or all of them for 0
select sum(distinct rate::numeric) as a, array_agg(distinct paid order by paid) as b, max_by(branch, at) filter (where paid) as c from loans;
> a | b | c
> 18.0 | [false,true,null] | b

create table ticks (id int, at timestamptz, unit text, zone text) clustered into 3 shards;
> ok 1
insert into ticks values
  (1, '2023-10-29T00:30:00Z', 'hour', 'Europe/Berlin'), (2, '2023-10-29T01:30:00Z', 'hour', 'Europe/Berlin'),
  (3, '2023-10-29T22:59:59Z', 'day', 'Europe/Berlin'), (4, '1969-12-31T23:59:59.999Z', 'WEEK', 'UTC'),
  (5, '2018-11-04T12:00:00Z', 'day', 'America/Sao_Paulo'), (6, '2024-02-29T18:45:00Z', 'month', '+05:30'),
  (7, null, 'day', 'UTC'), (8, 0, null, 'UTC');
> ok 8

-- types
select id, date_format(date_trunc(unit, zone, at)) as zoned, date_format(date_trunc(unit, at)) as utc from ticks order by id;
> id: integer | zoned: text | utc: text
> 1 | 2023-10-29T00:00:00.000000Z | 2023-10-29T00:00:00.000000Z
> 2 | 2023-10-29T01:00:00.000000Z | 2023-10-29T01:00:00.000000Z
> 3 | 2023-10-28T22:00:00.000000Z | 2023-10-29T00:00:00.000000Z
> 4 | 1969-12-29T00:00:00.000000Z | 1969-12-29T00:00:00.000000Z
> 5 | 2018-11-04T03:00:00.000000Z | 2018-11-04T00:00:00.000000Z
> 6 | 2024-02-29T18:30:00.000000Z | 2024-02-01T00:00:00.000000Z
> 7 | NULL | NULL
> 8 | NULL | NULL
select id, date_format(date_trunc('hour', 'Asia/Kathmandu', at)) as h, date_format(date_trunc('quarter', at)) as q,
  date_format(date_trunc('week', 'America/New_York', at)) as w from ticks order by id;
> id | h | q | w
> 1 | 2023-10-29T00:15:00.000000Z | 2023-10-01T00:00:00.000000Z | 2023-10-23T04:00:00.000000Z
> 2 | 2023-10-29T01:15:00.000000Z | 2023-10-01T00:00:00.000000Z | 2023-10-23T04:00:00.000000Z
> 3 | 2023-10-29T22:15:00.000000Z | 2023-10-01T00:00:00.000000Z | 2023-10-23T04:00:00.000000Z
> 4 | 1969-12-31T23:30:00.000000Z | 1969-10-01T00:00:00.000000Z | 1969-12-29T05:00:00.000000Z
> 5 | 2018-11-04T11:15:00.000000Z | 2018-10-01T00:00:00.000000Z | 2018-10-29T04:00:00.000000Z
> 6 | 2024-02-29T18:15:00.000000Z | 2024-01-01T00:00:00.000000Z | 2024-02-26T05:00:00.000000Z
> 7 | NULL | NULL | NULL
> 8 | 1969-12-31T23:30:00.000000Z | 1970-01-01T00:00:00.000000Z | 1969-12-29T05:00:00.000000Z
select date_trunc('second', -1) as a, date_trunc('day', 9223372036854775807) as b, date_trunc('year', '2024-07-01'::date) as c, date_trunc(null, 0) as d;
> a | b | c | d
> -1000 | 9223372036828800000 | 1704067200000 | NULL
select date_trunc('fortnight', at) from ticks;
> error invalidArgument: Invalid interval 'fortnight' for date_trunc. Use millisecond, second, minute, hour, day, week, month, quarter, year, decade, century, millennium
select date_trunc('day', 'Mars/Olympus', at) from ticks;
> error invalidArgument: Time zone 'Mars/Olympus' is not recognized

-- types
select date_bin('10 seconds'::interval, -10000, 0) as a, date_bin('10 seconds', -10001, 0) as b,
  date_bin('-10 seconds'::interval, 25000::timestamp, 3000) as c, date_bin('1 day', 5, null) as d;
> a: timestamp with time zone | b: timestamp with time zone | c: timestamp without time zone | d: timestamp with time zone
> -10000 | -20000 | 23000 | NULL
select id, date_bin('90 minutes', at, at - interval '100 minutes') - at as back from ticks where id < 3 order by id;
> id | back
> 1 | "-00:10:00"
> 2 | "-00:10:00"
select date_bin('1 month', at, 0) from ticks;
> error invalidArgument: Cannot use intervals containing months or years
select date_bin('0 seconds', at, 0) from ticks;
> error invalidArgument: Interval cannot be zero

select now() = current_timestamp as same, current_date = date_trunc('day', now()) as today, curdate() = current_date as alias,
  current_timestamp(0) = date_trunc('second', now()) as whole, current_time(6)::text = current_time::text as clock;
> same | today | alias | whole | clock
> true | true | true | true | true
select count(distinct now()) from ticks;
> count
> 1
select current_timestamp(4);
> error invalidArgument: The precision must be between 0 and 3
select current_time(7);
> error invalidArgument: The precision must be between 0 and 6

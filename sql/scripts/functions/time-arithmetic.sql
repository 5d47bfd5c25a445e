-- types
select '2024-01-31'::timestamp + interval '1 month' as a, interval '1 day' + 0::timestamptz as b, '1970-01-02'::date - interval '1 hour' as c,
  0::timestamptz + 5 as d, 0::timestamptz - 5 as e, 7000::timestamptz / 1000 as f;
> a: timestamp without time zone | b: timestamp with time zone | c: timestamp without time zone | d: timestamp with time zone | e: timestamp with time zone | f: bigint
> 1709164800000 | 86400000 | 82800000 | 5 | -5 | 7
select 0::timestamptz - '1 day' as a, 0::timestamptz + '2 hours' as b, 0::timestamptz - '1969-12-30T12:00' as c, '1970-03-01'::date - '1970-01-01' as d;
> a | b | c | d
> -86400000 | 7200000 | "1 day 12:00:00" | "59 days 00:00:00"
select '1969-12-31T23:00'::timestamp - '1970-01-02T01:30'::timestamptz as a, 0::timestamp - null::timestamp as b;
> a | b
> "-1 days -02:30:00" | NULL
select interval '1 day' - interval '1 hour' as a, interval '1 month' * 1.5 as b, 3 * interval '9 hours' as c, interval '1 day' / 16 as d, interval '1 year' + '1 day' as e;
> a | b | c | d | e
> "23:00:00" | "1 mon 15 days 00:00:00" | "1 day 03:00:00" | "01:30:00" | "1 year 1 day 00:00:00"
select interval '1 day' / 0;
> error divisionByZero: Division by zero
select interval '1 year' * 1e10;
> error outOfRange: An interval holds at most 2147483647 months and as many days
select interval '1 day' * 'NaN'::double;
> error outOfRange: An interval holds at most 2147483647 months and as many days
select 9223372036854775807::timestamp + interval '1 second';
> error outOfRange: Value `9223372036854776807` is out of range for type `timestamp`

select age('2024-03-30'::timestamp, '2023-01-31T06:00'::timestamp) as a, age('1960-01-01', '1961-02-03') as b, age(current_date - interval '2 days') as c, age(0, null) as d;
> a | b | c | d
> "1 year 1 mon 29 days 18:00:00" | "-1 years -1 mons -2 days 00:00:00" | "2 days 00:00:00" | NULL

-- Berlin skipped 02:30 on the first day, and showed it twice on the second.
select date_format(t at time zone 'Europe/Berlin') as instant, date_format(t::timestamptz at time zone 'Europe/Berlin') as clock
  from unnest(['2023-03-26T02:30', '2023-10-29T02:30', '1945-07-01T12:00']::timestamp[]) u (t);
> instant | clock
> 2023-03-26T01:30:00.000000Z | 2023-03-26T04:30:00.000000Z
> 2023-10-29T00:30:00.000000Z | 2023-10-29T03:30:00.000000Z
> 1945-07-01T09:00:00.000000Z | 1945-07-01T15:00:00.000000Z
-- types
select timezone('-03:00', 0) as a, timezone('-03:00', 0::timestamptz) as b, timezone(null, 0) as c;
> a: timestamp with time zone | b: timestamp without time zone | c: timestamp with time zone
> 10800000 | -10800000 | NULL
select timezone('Nowhere', 0);
> error invalidArgument: Time zone 'Nowhere' is not recognized

select date_format('%Y-%m-%d', t) as day from generate_series('2024-01-31'::timestamp, '2024-04-29'::timestamp, '1 month'::interval) u (t);
> day
> 2024-01-31
> 2024-02-29
> 2024-03-29
> 2024-04-29
-- types
select * from generate_series(1000::timestamptz, -1000, '-1 second');
> generate_series: timestamp with time zone
> 1000
> 0
> -1000
select count(*) from generate_series('2024-01-01', '2024-01-02', '1 hour');
> count
> 25
select count(*) from generate_series(0::timestamp, 5000::timestamp, '-1 second'::interval);
> count
> 0
select * from generate_series(0::timestamp, 5000::timestamp, '0 seconds'::interval);
> error invalidArgument: The step of generate_series cannot be 0
select * from generate_series('2023-02-01'::timestamp, '2024-01-01'::timestamp, interval '1 month' - interval '29 days');
> error invalidArgument: The step 1 mon -29 days 00:00:00 does not advance
select * from generate_series(0::timestamp, 5000::timestamp);
> error invalidArgument: A series of timestamps needs an interval as its step

create table days (at timestamptz) clustered into 2 shards;
> ok 1
insert into days values ('2021-01-01T00:05:09.040Z'), ('2018-12-31T12:00:00Z'), ('2023-01-01T23:59:59.999Z'), ('1903-03-22T07:00:00Z'), (null);
> ok 5

select date_format('%a %b %c %D %e %f %h %j %k %l %p %w %y %% %q', at) as fields, date_format('%r|%T', at) as clocks,
  date_format('%U %u %X-%V %x-%v', at) as weeks from days order by at;
> fields | clocks | weeks
> Sun Mar 3 22nd 22 000000 07 081 7 7 AM 0 03 % q | 07:00:00 AM|07:00:00 | 12 12 1903-12 1903-12
> Mon Dec 12 31st 31 000000 12 365 12 12 PM 1 18 % q | 12:00:00 PM|12:00:00 | 52 53 2018-52 2019-01
> Fri Jan 1 1st 1 040000 12 001 0 12 AM 5 21 % q | 12:05:09 AM|00:05:09 | 00 00 2020-52 2020-53
> Sun Jan 1 1st 1 999000 11 001 23 11 PM 0 23 % q | 11:59:59 PM|23:59:59 | 01 00 2023-01 2022-52
> NULL | NULL | NULL
select date_format('%d.%m.%Y %H:%i%', 'Pacific/Auckland', at) as local from days order by at;
> local
> 22.03.1903 18:30
> 01.01.2019 01:00
> 01.01.2021 13:05
> 02.01.2023 12:59
> NULL
select date_format('', 0) as a, date_format(null, 0) as b, date_format('%Y', null, 0) as c, date_format(-62198755200000) as d;
> a | b | c | d
> '' | NULL | NULL | -0001-01-01T00:00:00.000000Z

select to_char(at, 'Dy DDth mon Y,YYY hh12:MI:SS.FF2 a.m.') as a, to_char(at, 'IYYY-"W"IW-ID IDDD DDD D W WW Q CC J SSSS') as b,
  to_char(at, '[MONTH] [FMDay] [rm] FMMM/FMDDTH US B.C. TZ OF') as c from days order by at;
> a | b | c
> Sun 22nd mar 1,903 07:00:00.00 a.m. | 1903-W12-7 084 081 1 4 12 1 20 2416196 25200 | [MARCH  ] [Sunday] [iii ] 3/22ND 000000 A.D. UTC +00
> Mon 31st dec 2,018 12:00:00.00 p.m. | 2019-W01-1 001 365 2 5 53 4 21 2458484 43200 | [DECEMBER] [Monday] [xii ] 12/31ST 000000 A.D. UTC +00
> Fri 01st jan 2,021 12:05:09.04 a.m. | 2020-W53-5 369 001 6 1 01 1 21 2459216 309 | [JANUARY] [Friday] [i   ] 1/1ST 040000 A.D. UTC +00
> Sun 01st jan 2,023 11:59:59.99 p.m. | 2022-W52-7 364 001 1 1 01 1 21 2459946 86399 | [JANUARY] [Sunday] [i   ] 1/1ST 999000 A.D. UTC +00
> NULL | NULL | NULL
select to_char(0, '"a \"Day\" is" HH24 "open') as a, to_char(0, '') as b, to_char(0, null) as c, to_char('2 months 49 hours'::interval, 'YY MM DD HH24') as d;
> a | b | c | d
> a "Day" is 00 open | '' | NULL | 00 03 03 01

-- types
select extract(century from at) as c, extract(year from at) as y, extract(quarter from at) as q, extract(week from at) as w, extract(dow from at) as dow,
  extract(doy from at) as doy, extract(hour from at) as h, extract(minute from at) as m, extract(second from at) as s, extract(epoch from at) as e from days order by at;
> c: integer | y: integer | q: integer | w: integer | dow: integer | doy: integer | h: integer | m: integer | s: integer | e: double precision
> 19 | 1903 | 1 | 12 | 7 | 81 | 7 | 0 | 0 | -2.1074436E9
> 20 | 2018 | 4 | 1 | 1 | 365 | 12 | 0 | 0 | 1.5462576E9
> 20 | 2021 | 1 | 53 | 5 | 1 | 0 | 5 | 9 | 1.60945950904E9
> 20 | 2023 | 1 | 52 | 7 | 1 | 23 | 59 | 59 | 1.672617599999E9
> NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
select date_part('dow', at) as dow, date_part('SECONDS', at) as s, date_part('century', at) as c from days order by at;
> dow | s | c
> 0.0 | 0.0 | 20.0
> 1.0 | 0.0 | 21.0
> 5.0 | 9.04 | 21.0
> 0.0 | 59.999 | 21.0
> NULL | NULL | NULL
select extract(year from i) as y, extract(month from i) as m, extract(day from i) as d, extract(hour from i) as h, extract(second from i) as s, extract(epoch from i) as e
  from (values ('14 months 26 hours 1.5 seconds'::interval), (-interval '90 minutes')) t (i);
> y | m | d | h | s | e
> 1 | 2 | 1 | 2 | 1 | 3.68352015E7
> 0 | 0 | 0 | -1 | 0 | -5400.0
select extract(week from interval '1 day');
> error invalidArgument: The type interval has no field 'week'. It has year, quarter, month, day, hour, minute, second, millisecond, microsecond, epoch
select date_part(field, 0) from unnest(['year', 'moon']) t (field);
> error invalidArgument: The type timestamp with time zone has no field 'moon'. It has millennium, century, decade, year, isoyear, quarter, month, week, day, day_of_month, day_of_week, dow, isodow, day_of_year, doy, hour, minute, second, millisecond, microsecond, epoch

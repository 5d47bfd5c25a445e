create table masks (id int primary key, small smallint, big bigint, flags bit(4), address ip) clustered into 2 shards;
> ok 1
insert into masks values
  (1, 12, 4294967301, B'1100', '10.1.2.3'), (2, -1, -9007199254740991, B'0000', '10.2.0.0'),
  (3, 0, 9223372036854775807, B'1111', '2001:db8::1'), (4, null, null, null, null);
> ok 4

-- types
select small & small as a, small | 3 as b, big & -2 as c, big # small as d, flags # B'1010' as e, flags & '0110' as f from masks order by id;
> a: smallint | b: integer | c: bigint | d: bigint | e: bit | f: bit
> 12 | 15 | 4294967300 | 4294967305 | "B'0110'" | "B'0100'"
> -1 | -1 | -9007199254740992 | 9007199254740990 | "B'1010'" | "B'0000'"
> 0 | 3 | 9223372036854775806 | 9223372036854775807 | "B'0101'" | "B'0110'"
> NULL | NULL | NULL | NULL | NULL | NULL
select B'10' | B'101';
> error invalidArgument: Cannot OR bit strings of the different lengths 2 and 3

select address << '10.1.255.255/16' as a, address << '0.0.0.0/0' as b, address << '2001:db8::/32' as c, address << '10.2.0.0/32' as d from masks order by id;
> a | b | c | d
> true | true | false | false
> false | true | false | true
> false | false | true | false
> NULL | NULL | NULL | NULL
select '10.0.0.1' << '10.0.0.0';
> error invalidArgument: '10.0.0.0' is not a network in CIDR notation, such as 10.0.0.0/8
select '10.0.0.1' << '10.0.0.0/33';
> error invalidArgument: '10.0.0.0/33' is not a network in CIDR notation, such as 10.0.0.0/8

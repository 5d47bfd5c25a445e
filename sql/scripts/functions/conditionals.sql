create table pairs (id int primary key, a int, b double) clustered into 2 shards;
> ok 1
insert into pairs values (1, 1, 2.5), (2, 3, 3), (3, null, -1), (4, 4, null), (5, null, null);
> ok 5

-- types
select greatest(a, b), least(a, b, 2), nullif(a, b), ignore3vl(a < b) from pairs order by id;
> greatest: double precision | least: double precision | nullif: double precision | ignore3vl: boolean
> 2.5 | 1.0 | 1.0 | true
> 3.0 | 2.0 | NULL | false
> -1.0 | -1.0 | NULL | false
> 4.0 | 2.0 | 4.0 | false
> NULL | 2.0 | NULL | false
select id from pairs where not ignore3vl(a < b) order by id;
> id
> 2
> 3
> 4
> 5
select greatest('🚢', 'ﬁ'), least(9007199254740993, 9007199254740992), greatest(1.0, 'NaN'::double), nullif([1], [1]), nullif('', ''), least(null);
> greatest | least | greatest | nullif | nullif | least
> 🚢 | 9007199254740992 | "NaN" | NULL | NULL | NULL

create table queue (n int);
> ok 1
insert into queue select * from generate_series(1, 40000);
> ok 40000
declare plain cursor for select n from queue order by n;
> error unsupported: A cursor needs a transaction, or WITH HOLD
begin;
> ok 0
declare plain cursor for select n from queue order by n;
> ok 0
delete from queue where n < 10;
> ok 9
fetch 2 from plain;
> n
> 1
> 2
move forward 16380 from plain;
> ok 16380
fetch forward 4 from plain;
> n
> 16383
> 16384
> 16385
> 16386
fetch prior from plain;
> error invalidArgument: The cursor plain can only move forward. Declare it with SCROLL
declare plain cursor for select 1;
> error portalExists: The cursor plain exists already
declare free scroll cursor with hold for select n from queue order by n;
> ok 0
select name, is_holdable, is_scrollable from pg_cursors order by name;
> name | is_holdable | is_scrollable
> free | true | true
> plain | false | false
commit;
> ok 0
fetch next from plain;
> error unknownPortal: There is no cursor named plain

fetch last from free;
> n
> 40000
fetch next from free;
> n
fetch backward 2 from free;
> n
> 40000
> 39999
fetch absolute 16385 from free;
> n
> 16394
fetch backward 3 from free;
> n
> 16393
> 16392
> 16391
fetch relative 0 from free;
> n
> 16391
fetch relative -2 from free;
> n
> 16389
move backward all from free;
> ok 16379
fetch prior from free;
> n
fetch first from free;
> n
> 10
close free;
> ok 0
close free;
> error unknownPortal: There is no cursor named free

-- A cursor whose query has failed keeps saying so.
declare failing cursor with hold for select 1 / (20000 - n) from generate_series(1, 30000) as s (n);
> ok 0
move all from failing;
> error divisionByZero: Division by zero
fetch next from failing;
> error divisionByZero: Division by zero
close all;
> ok 0

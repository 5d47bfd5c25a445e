create table accounts (id int primary key, owner text, balance bigint check (balance >= 0));
> ok 1
insert into accounts values (1, 'Ada', 10), (2, 'Bo', 20), (3, 'Cy', 30);
> ok 3
update accounts set balance = balance + 5 where id = 1 returning id, balance, _version;
> id | balance | _version
> 1 | 15 | 2
update accounts set balance = (select max(balance) from accounts) where owner <> 'Ada';
> ok 2
update accounts set balance = balance - 20 where id = 1;
> error checkViolation: Failed CONSTRAINT doc_accounts_balance_check CHECK (balance >= 0)
update accounts set id = 9;
> error columnValidation: Column id cannot be updated: the primary key, the routing or the partition depends on it
update accounts set colour = 1;
> error unknownColumn: Column colour unknown, or not to be set
-- bulk: [["A", 1], ["B", 2], ["Z", 99]]
update accounts set owner = ? where id = ?;
> ok 1
> ok 1
> ok 0
delete from accounts where owner = 'Cy' returning owner, balance;
> owner | balance
> Cy | 30
delete from accounts where id = 3;
> ok 0
insert into accounts values (3, 'Di', 0);
> ok 1
select *, _version from accounts order by id;
> id | owner | balance | _version
> 1 | A | 15 | 3
> 2 | B | 30 | 3
> 3 | Di | 0 | 1

-- Without a primary key a row keeps its generated ID.
create table notes (body text, seen int);
> ok 1
insert into notes select n::text, 0 from generate_series(1, 30000) as s (n);
> ok 30000
create table ids (id text);
> ok 1
insert into ids select _id from notes;
> ok 30000
update notes set seen = seen + 1;
> ok 30000
select sum(seen), count(*) from notes join ids on notes._id = ids.id;
> sum | count
> 30000 | 30000
delete from notes where body like '%0';
> ok 3000
select count(*) from notes;
> count
> 27000
drop table notes;
> ok 1
drop table notes;
> error unknownRelation: Relation 'notes' unknown
drop table if exists notes;
> ok 0

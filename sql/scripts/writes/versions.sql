create table locks (id int primary key, owner text) clustered into 1 shards;
> ok 1
insert into locks values (1, 'ann'), (2, 'bo');
> ok 2
update locks set owner = 'cy' where id = 1 and _seq_no = 0 and _primary_term = 1 returning _seq_no, _version;
> _seq_no | _version
> 2 | 2
update locks set owner = 'di' where id = 1 and _seq_no = 0 and _primary_term = 1;
> ok 0
update locks set owner = 'di' where _id = '1' and _version = 2;
> ok 1
update locks set owner = 'ed' where (id = 1 and _version = 1) or (id = 2 and _version = 1);
> ok 1
delete from locks where id = 1 and _seq_no = 3;
> error invalidVersioning: "_seq_no" and "_primary_term" can only be used together in the WHERE clause with equals comparisons, and if there are also equals comparisons on primary key columns
delete from locks where id = 1 and _version > 1;
> error invalidVersioning: "_version" can only be used in the WHERE clause with equals comparisons, and if there are also equals comparisons on primary key columns
delete from locks where id = 1 and _version = 3 and _seq_no = 3 and _primary_term = 1;
> error invalidVersioning: "_version" cannot be used together with "_seq_no" and "_primary_term"
delete from locks where owner = 'di' and _seq_no = 3 and _primary_term = 1;
> error unsupported: "_seq_no" and "_primary_term" can only be used together in the WHERE clause with equals comparisons, and if there are also equals comparisons on primary key columns
delete from locks where id = 1 and _seq_no = 3 and _primary_term = 1;
> ok 1
select * from locks;
> id | owner
> 2 | ed

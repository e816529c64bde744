create table customer(id integer primary key, name text, town text);
create table sale(id integer primary key, customer integer references customer(id), amount real);
insert into customer values (1, 'Ana', 'Oslo'), (2, 'Bo', 'Bergen'), (3, 'Cy', 'Oslo');
insert into sale values (10, 1, 20.25), (11, 1, 20), (12, 2, 30.5), (13, 3, 9.25);

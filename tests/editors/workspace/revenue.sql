-- delprop: name Revenue
-- delprop: database shop.db
-- delprop: only customer
select sum(s.amount) from customer c join sale s on s.customer = c.id;

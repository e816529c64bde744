-- Which customers make the revenue?
-- delprop: name Revenue
-- delprop: only customers
SELECT SUM(l.price * l.quantity)
FROM customers c
JOIN orders o ON o.customer = c.id
JOIN lines l ON l.order_id = o.id;

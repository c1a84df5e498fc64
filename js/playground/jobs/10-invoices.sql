-- Matching sums: Which invoices does a payment settle?
-- A payment of 130.49 came with no reference.
-- Money adds up exactly, so = is safe.
CREATE TEMP TABLE invoices(id, amount);
INSERT INTO invoices VALUES
  ('A1', 19.99), ('A2', 45.50), ('A3', 65.00),
  ('A4', 110.50), ('A5', 84.99), ('A6', 12.75),
  ('A7', 230.00), ('A8', -20.00);

WITH unpaid AS (
  SELECT json_group_array(id) AS ids,
         json_group_array(amount) AS amounts
  FROM invoices)
SELECT value AS invoices, total
FROM unpaid, subsets(ids, amounts)
WHERE total = 130.49;

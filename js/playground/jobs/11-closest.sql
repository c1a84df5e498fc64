-- Matching sums: The closest sum
-- No invoices add up to a payment of 500.
-- Which come closest? Scroll for the next best.
CREATE TEMP TABLE invoices(id, amount);
INSERT INTO invoices VALUES
  ('B1', 119.99), ('B2', 45.57), ('B3', 265.13),
  ('B4', 110.58), ('B5', 84.91), ('B6', 12.76),
  ('B7', 231.42), ('B8', 178.35), ('B9', 57.84),
  ('B10', 309.27), ('B11', 96.63), ('B12', 143.18);

WITH unpaid AS (
  SELECT json_group_array(id) AS ids,
         json_group_array(amount) AS amounts
  FROM invoices)
SELECT value AS invoices, total,
       round(total - 500, 2) AS off_by
FROM unpaid,
  subsets(ids, amounts, 'nearest', 500, top(150));

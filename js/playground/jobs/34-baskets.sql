-- Listing and sampling: Products bought together
-- Count the pairs of products in each basket.
CREATE TEMP TABLE sales(basket, product);
INSERT INTO sales VALUES
  (1, 'bread'), (1, 'butter'), (1, 'jam'),
  (2, 'bread'), (2, 'butter'), (2, 'milk'),
  (3, 'milk'), (3, 'tea'),
  (4, 'bread'), (4, 'butter'), (4, 'jam'), (4, 'tea'),
  (5, 'bread'), (5, 'milk'), (5, 'tea');

WITH baskets AS (
  SELECT json_group_array(product ORDER BY product) AS products
  FROM sales GROUP BY basket)
SELECT value AS pair, count(*) AS baskets
FROM baskets, ksubsets(products, 2)
GROUP BY value ORDER BY count(*) DESC, value;

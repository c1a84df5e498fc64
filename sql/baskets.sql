-- Which pairs and triples of products are bought together?
-- Support is the share of baskets that hold the set. Lift is that share over the one expected if
-- the products were bought independently.
.bail on

-- Input: a row per product in a basket. Repeats count once; blank names are left out.
CREATE TEMP VIEW IF NOT EXISTS baskets_input(basket, product) AS
VALUES (1, 'bread'), (1, 'butter'), (1, 'jam'),
       (2, 'butter'), (2, 'bread'), (2, 'milk'),
       (3, 'milk'), (3, 'tea'),
       (4, 'jam'), (4, 'bread'), (4, 'butter'), (4, 'tea'),
       (5, 'tea'), (5, 'milk'), (5, 'milk'),
       (6, 'bread');
CREATE TEMP VIEW IF NOT EXISTS baskets_settings(min_baskets) AS VALUES (2);

-- The key keeps each basket sorted, so a set is spelled the same way in all of them.
CREATE TEMP TABLE baskets_data(basket TEXT, product TEXT, PRIMARY KEY (basket, product))
WITHOUT ROWID;
INSERT INTO baskets_data
SELECT DISTINCT trim(basket), trim(product) FROM baskets_input
WHERE trim(basket) <> '' AND trim(product) <> '';

CREATE TEMP VIEW baskets_result AS
WITH contents AS (SELECT json_group_array(product) AS products FROM baskets_data GROUP BY basket),
frequent AS (
    SELECT value AS products, size, e1, e2, e3, count(*) AS baskets,
           1.0 * count(*) / (SELECT count(*) FROM contents) AS support
    FROM contents, subsets(contents.products)
    WHERE size BETWEEN 1 AND 3  -- larger subsets are never generated
    GROUP BY value
    HAVING count(*) >= (SELECT min_baskets FROM baskets_settings)),
single AS (SELECT e1 AS product, support FROM frequent WHERE size = 1)
SELECT f.products, f.baskets, round(f.support, 4) AS support,
       round(f.support / (a.support * b.support * coalesce(c.support, 1)), 4) AS lift
FROM frequent AS f
JOIN single AS a ON a.product = f.e1
JOIN single AS b ON b.product = f.e2
LEFT JOIN single AS c ON c.product = f.e3;

.mode box
SELECT * FROM baskets_result ORDER BY lift DESC, products;

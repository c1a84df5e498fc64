-- Pairs and triples by self-joins.
CREATE TEMP VIEW actual AS SELECT * FROM baskets_result;
CREATE TEMP VIEW expected AS
WITH line AS (
    SELECT DISTINCT trim(basket) AS b, trim(product) AS p FROM baskets_input
    WHERE length(trim(basket)) AND length(trim(product))),
whole(n) AS (SELECT 1.0 * count(DISTINCT b) FROM line),
counted AS (SELECT b, p, count(*) OVER (PARTITION BY p) AS c FROM line)
SELECT json_array(x.p, y.p), count(*), round(count(*) / n, 4), round(count(*) * n / x.c / y.c, 4)
FROM whole, counted x JOIN counted y ON y.b = x.b AND y.p > x.p
GROUP BY 1 HAVING count(*) >= (SELECT * FROM baskets_settings)
UNION ALL
SELECT json_array(x.p, y.p, z.p), count(*), round(count(*) / n, 4),
       round(count(*) * n * n / x.c / y.c / z.c, 4)
FROM whole, counted x JOIN counted y ON y.b = x.b AND y.p > x.p
JOIN counted z ON z.b = x.b AND z.p > y.p
GROUP BY 1 HAVING count(*) >= (SELECT * FROM baskets_settings);

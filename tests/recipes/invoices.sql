-- Grows every set of a customer's invoices, in whole cents.
CREATE TEMP VIEW actual AS SELECT payment, open, invoices, matches FROM invoices_result;
CREATE TEMP VIEW expected AS
WITH RECURSIVE sets(customer, last, ids, cents) AS (
    SELECT DISTINCT customer, 0, '[]', 0 FROM invoices_csv
    UNION ALL
    SELECT s.customer, i.rowid, json_insert(ids, '$[#]', invoice), cents + round(100 * amount)
    FROM sets s JOIN invoices_csv i ON i.customer = s.customer AND i.rowid > last
    WHERE json_array_length(ids) < (SELECT * FROM invoices_settings))
SELECT payment, (SELECT count(*) FROM invoices_csv WHERE customer = p.customer),
       ids, count(ids) OVER (PARTITION BY payment)
FROM payments_csv p
LEFT JOIN sets s ON s.customer = p.customer AND cents = round(100 * amount) AND last > 0;

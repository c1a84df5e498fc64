-- Which of a customer's open invoices does each payment settle, to the cent?
-- Every possible match is listed. Credit notes are invoices with a negative amount.
.bail on

-- Input: two CSV files. Put your own paths in both places.
.import --csv --schema temp sql/data/invoices.csv invoices_csv
.import --csv --schema temp sql/data/payments.csv payments_csv
CREATE TEMP VIEW invoices_files(kind, path) AS
VALUES ('invoice', 'sql/data/invoices.csv'), ('payment', 'sql/data/payments.csv');
CREATE TEMP VIEW IF NOT EXISTS invoices_settings(max_invoices) AS VALUES (6);

.read sql/invoices_checks.sql

-- The amounts are still text. `total` reads them as decimals and adds them exactly.
CREATE TEMP VIEW invoices_result AS
WITH open AS (
    SELECT customer, count(*) AS n, json_group_array(id) AS ids, json_group_array(amount) AS amounts
    FROM invoices_entries WHERE kind = 'invoice' GROUP BY customer)
SELECT p.id AS payment, p.customer, p.amount,
       coalesce(open.n, 0) AS open,  -- 0 may mean that the files spell the customer differently
       s.value AS invoices, count(s.value) OVER (PARTITION BY p.id) AS matches
FROM invoices_entries AS p
LEFT JOIN open USING (customer)
LEFT JOIN subsets(open.ids, open.amounts) AS s
       ON s.total = CAST(p.amount AS REAL)
      AND s.size BETWEEN 1 AND (SELECT max_invoices FROM invoices_settings)
WHERE p.kind = 'payment';

.mode box
SELECT * FROM invoices_result ORDER BY payment, json_array_length(invoices), invoices;

-- For a script that runs .import itself, into invoices_csv and payments_csv, and names the files
-- in invoices_files(kind, path). Turns them into the table invoices_entries, or lists what is wrong
-- with them and stops. On its own, SQLite would read '1,200.00' as 1.
.mode list
.headers off

-- Inserting the number of problems stops the script unless it is 0.
CREATE TEMP TABLE invoices_gate(
    problems CONSTRAINT "correct the problems listed, or use the command sqlite-combinatorics"
             CHECK (problems = 0));

CREATE TEMP VIEW invoices_bad_headers AS
SELECT printf('%s: line 1 must name the columns %s, customer and amount, between commas and in '
              || 'UTF-8; found %Q', path, kind, substr(group_concat(name), 1, 80))
FROM invoices_files, pragma_table_info(kind || 's_csv')
GROUP BY path HAVING sum(lower(name) IN (kind, 'customer', 'amount')) < 3;
SELECT * FROM invoices_bad_headers;
INSERT INTO invoices_gate SELECT count(*) FROM invoices_bad_headers;

CREATE TEMP TABLE invoices_entries(kind, line, id, customer COLLATE NOCASE, amount);
WITH imported(kind, line, id, customer, amount) AS (
    SELECT 'invoice', rowid + 1, invoice, customer, amount FROM invoices_csv UNION ALL
    SELECT 'payment', rowid + 1, payment, customer, amount FROM payments_csv),
spaces(blank) AS (VALUES (char(9, 13, 32, 160)))
INSERT INTO invoices_entries
SELECT kind, line, trim(id, blank), trim(replace(customer, char(160), ' '), blank),
       trim(amount, blank)
FROM imported, spaces;

-- .import only warns about surplus fields, as in an unquoted 1,200.00. So split each file at its
-- quotes, and count the commas outside them.
CREATE TEMP VIEW invoices_bad_files AS
SELECT path || ': a line has more fields than the header; write 1200.50, not 1,200.50'
FROM invoices_files AS file
WHERE (SELECT sum(length(value) - length(replace(value, ',', '')))
       FROM json_each(printf('[%s]', replace(json_quote(readfile(file.path) || ''), '\"', '","')))
       WHERE key % 2 = 0)
    > (SELECT count(*) - 1 FROM pragma_table_info(kind || 's_csv'))
    * (SELECT count(amount) + 1 FROM invoices_entries WHERE kind = file.kind);

CREATE TEMP VIEW invoices_bad_lines AS
SELECT printf('%s line %d: %s', path, line, problem)
FROM (SELECT *, CASE
          WHEN coalesce(id, '') = '' THEN printf('the %s number is missing', kind)
          WHEN count(*) OVER (PARTITION BY kind, id) > 1 THEN printf('%s %s is repeated', kind, id)
          WHEN coalesce(customer, '') = '' THEN 'the customer is missing'
          WHEN id || customer GLOB printf('*[%s]*', char(65533))
          THEN 'the text is not UTF-8; save the file as CSV UTF-8'
          WHEN amount IS NULL OR amount <> CAST(amount AS REAL) OR amount GLOB '*[eE]*'
            OR amount GLOB '*.???*'
          THEN printf('the amount %Q must look like 1200.50 or -45', amount) END AS problem
      FROM invoices_entries
      WHERE printf('%s%s%s', id, customer, amount) <> '')
JOIN invoices_files USING (kind)
WHERE problem IS NOT NULL ORDER BY path, line;

CREATE TEMP TABLE invoices_problems AS
SELECT * FROM invoices_bad_files UNION ALL SELECT * FROM invoices_bad_lines;
SELECT * FROM invoices_problems;
INSERT INTO invoices_gate SELECT count(*) FROM invoices_problems;

DELETE FROM invoices_entries WHERE id = '' OR id IS NULL;  -- empty lines

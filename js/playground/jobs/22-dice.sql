-- Distributions: Ten dice
-- How often do ten dice show each total? The 60 million
-- throws are counted without visiting them. Try 200 dice.
-- A result with the columns total and ways, or total
-- and p, gets a chart.
SELECT total, ways, p_at_least
FROM ktuple_totals(6, 10);

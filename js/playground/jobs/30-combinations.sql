-- Listing and sampling: Every lottery ticket
-- All 13,983,816 ways to choose 6 of 49. Rows are made
-- only as you scroll. To jump: WHERE rank >= 7000000
SELECT rank, value, total
FROM ksubsets(49, 6);

-- Reference: Every table and function
-- Narrow it with, say, WHERE name LIKE 'perm%'
SELECT * FROM combinatorics_help;

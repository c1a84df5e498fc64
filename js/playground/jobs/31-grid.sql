-- Listing and sampling: Sample a parameter grid
-- Ten different points of a grid, chosen uniformly.
-- The same seed, here 7, always gives the same points.
SELECT value AS parameters
FROM tuples('{"rate": [0.1, 0.01, 0.001],
              "depth": [2, 4, 8, 16],
              "loss": ["l1", "l2"]}', 'shuffle', 7, top(10));

-- One row per fit: your own, and those that the bundled papers print.
WITH every_fit AS (FROM own_fits UNION ALL BY NAME FROM published_fits)

SELECT * FROM _shown_fits(every_fit)

-- One row per publication, or per file that came without a citation.
SELECT
    source_id,
    citation AS source,
    coalesce(
        regexp_extract(authors, '^[^,;]+')
            || if(contains(authors, ';'), ' et al.', '') || ' (' || year || ')',
        if(length(citation) > 40, left(citation, 39) || '…', citation)
    ) AS label,
    title,
    authors,
    year,
    doi,
    cited
FROM stored_sources

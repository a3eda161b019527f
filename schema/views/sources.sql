-- One row per publication, or per file that came without a citation.
SELECT
    source_id,
    citation AS source,
    coalesce(
        regexp_extract(authors, '^[^,;]+')
            || if(contains(authors, ';'), ' et al.', '') || ' (' || year || ')',
        regexp_replace(
            nullif(regexp_extract(citation, '^[^(]{2,25} et al\..*?\(\d{4}\)'), ''),
            'et al\..*\(', 'et al. ('
        ),
        if(length(citation) > 40, left(citation, 39) || '…', citation)
    ) AS label,
    title,
    authors,
    year,
    doi,
    cited
FROM stored_sources

select pg_advisory_xact_lock(hashtextextended('vantage upgrade', 0));

-- A host may have put `pg_trgm` into a schema of its own, and one of our indexes needs it.
select set_config('search_path', concat_ws(', ', 'public',
    (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm')), true);

set local check_function_bodies = on;
set local standard_conforming_strings = on;

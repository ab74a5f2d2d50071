-- Takes from the application role all that it has on our tables, so that it ends with what the rules grant.
do $$
declare
    target regclass;
begin
    for target in
        select oid from pg_class
        where relnamespace = 'public'::regnamespace and relkind in ('r', 'S')
          and relname = any (current_setting('vantage.migration_names')::text[])
    loop
        execute format('revoke all on %s from vantage_app', target);
    end loop;
end $$;

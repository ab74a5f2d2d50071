-- The application role may call every function of ours and use every type. A function either runs with its
-- caller's rights, or is `security definer` and checks the caller itself.
do $$
declare
    names constant text[] := current_setting('vantage.migration_names')::text[]
                             || current_setting('vantage.rule_names')::text[];
    statement text;
begin
    for statement in
        select format('grant execute on routine %s to vantage_app', oid::regprocedure) from pg_proc
        where pronamespace = 'public'::regnamespace and proname = any (names)
        union all
        select format('grant usage on type %s to vantage_app', t.oid::regtype)
        from pg_type t left join pg_class c on c.oid = t.typrelid
        where typnamespace = 'public'::regnamespace and typname = any (names) and coalesce(relkind, 'c') = 'c'
    loop
        execute statement;
    end loop;
end $$;

-- Takes what is ours away from everyone but its owner and the application role.
do $$
declare
    names constant text[] := current_setting('vantage.migration_names')::text[]
                             || current_setting('vantage.rule_names')::text[];
    statement text;
begin
    for statement in
        with relations as (
            select * from pg_class where relnamespace = 'public'::regnamespace and relname = any (names)
        ), ours (object, owner, privileges) as (
            select 'table ' || oid::regclass, relowner, relacl from relations
            union all
            -- Revoking from a table also revokes from its columns.
            select 'table ' || r.oid::regclass, relowner, attacl
            from relations r join pg_attribute on attrelid = r.oid and not attisdropped
            union all
            select 'sequence ' || s.oid::regclass, s.relowner, s.relacl
            from relations r
            join pg_depend on (classid, refobjid) = ('pg_class'::regclass, r.oid)
            join pg_class s on s.oid = objid and s.relkind = 'S'
            union all
            select 'routine ' || oid::regprocedure, proowner, coalesce(proacl, acldefault('f', proowner))
            from pg_proc where pronamespace = 'public'::regnamespace and proname = any (names)
            union all
            select 'type ' || t.oid::regtype, typowner, coalesce(typacl, acldefault('T', typowner))
            from pg_type t left join pg_class c on c.oid = t.typrelid
            where typnamespace = 'public'::regnamespace and typname = any (names)
              and coalesce(relkind, 'c') = 'c'
        )
        select distinct format('revoke all on %s from %s cascade', object,
                               case grantee when 0 then 'public' else grantee::regrole::text end)
        from ours, aclexplode(privileges)
        where grantee not in (owner, 'vantage_app'::regrole)
    loop
        execute statement;
    end loop;
end $$;

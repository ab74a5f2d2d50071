-- Empties the schema, but for what extensions have there. It runs only in a savepoint that is rolled back.
do $$
declare
    statement text;
begin
    -- The list is made first, because an object has no name once a cascade has dropped it.
    foreach statement in array array(
        select format('drop %s if exists %s cascade', kind, name)
        from (select 'table', oid::regclass::text, tableoid, oid from pg_class
              where relnamespace = 'public'::regnamespace and relkind = 'r'
              union all
              select 'routine', oid::regprocedure::text, tableoid, oid from pg_proc
              where pronamespace = 'public'::regnamespace
              union all
              select 'type', t.oid::regtype::text, t.tableoid, t.oid
              from pg_type t left join pg_class c on c.oid = t.typrelid
              where typnamespace = 'public'::regnamespace and (typtype in ('e', 'd') or relkind = 'c')
             ) objects (kind, name, catalog, id)
        where not exists (select from pg_depend where (classid, objid, deptype) = (catalog, id, 'e')))
    loop
        execute statement;
    end loop;
end $$;

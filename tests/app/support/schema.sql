-- One line for each object, privilege and row of the catalogue.
with relations as (select * from pg_class where relnamespace = 'public'::regnamespace),
     routines as (select * from pg_proc where pronamespace = 'public'::regnamespace and probin is null),
     types as (select * from pg_type where typnamespace = 'public'::regnamespace and typtype in ('e', 'd')),
     columns as (select a.* from pg_attribute a join relations r on r.oid = attrelid
                 where attnum > 0 and not attisdropped)
select concat_ws(' ', relname, relkind, relrowsecurity, reloptions,
                 case relkind when 'v' then pg_get_viewdef(oid) when 'i' then pg_get_indexdef(oid) end)
from relations
union all
select concat_ws(' ', attrelid::regclass, attnum, attname, format_type(atttypid, atttypmod), attnotnull,
                 attidentity, attgenerated, attstorage, pg_get_expr(adbin, adrelid))
from columns left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
union all
-- A dump loses brackets that change nothing, as in `(a and b) and c`.
select concat_ws(' ', conrelid::regclass, conname, translate(pg_get_constraintdef(oid), '()', ''))
from pg_constraint where connamespace = 'public'::regnamespace
union all
select concat_ws(' ', typname, array(select enumlabel from pg_enum where enumtypid = t.oid order by enumsortorder))
from types t
union all
select pg_get_functiondef(oid) from routines
union all
select concat_ws(' ', tablename, policyname, permissive, roles, cmd, qual, with_check) from pg_policies
union all
select concat_ws(' ', pg_get_triggerdef(oid), tgenabled) from pg_trigger where not tgisinternal
union all
select concat_ws(' ', 'grant', privilege_type, 'on', object, 'to', grantee::regrole)
from (select relname::text, relacl from relations
      union all select attrelid::regclass || '.' || attname, attacl from columns
      union all select oid::regprocedure::text, coalesce(proacl, acldefault('f', proowner)) from routines
      union all select typname::text, coalesce(typacl, acldefault('T', typowner)) from types
     ) objects (object, privileges), aclexplode(privileges)
where grantee <> current_user::regrole
union all
select p::text from permissions p
union all
select g::text from built_in_grants g

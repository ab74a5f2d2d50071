-- The statements that would make today's types and tables.
select format('create type %s as enum (%s);', typname,
              (select string_agg(quote_literal(enumlabel), ', ' order by enumsortorder)
               from pg_enum where enumtypid = t.oid))
from pg_type t where typnamespace = 'public'::regnamespace and typtype = 'e'
order by typname;

select format('create domain %s as %s %s;', typname, format_type(typbasetype, typtypmod),
              (select string_agg(pg_get_constraintdef(oid, true), ' ' order by conname)
               from pg_constraint where contypid = t.oid))
from pg_type t where typnamespace = 'public'::regnamespace and typtype = 'd'
order by typname;

select format(E'\ncreate table %s (\n    %s\n);%s', relname,
    array_to_string(
        array(select concat_ws(' ', attname, format_type(atttypid, atttypmod),
                               case when attnotnull then 'not null' end,
                               case when attidentity <> '' then 'generated always as identity'
                                    when attgenerated <> '' then 'generated always as (' || value || ') stored'
                                    else 'default ' || value end)
              from pg_attribute left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum),
                   regexp_replace(pg_get_expr(adbin, adrelid, true), '\s+', ' ', 'g') value
              where attrelid = c.oid and attnum > 0 and not attisdropped
              order by attnum)
        || array(select definition
                 from pg_constraint, regexp_replace(pg_get_constraintdef(oid, true), '\s+', ' ', 'g') definition
                 where conrelid = c.oid and contype <> 'n'
                 order by position(contype::text in 'puxfc'), conname),
        E',\n    '),
    (select string_agg(E'\n' || pg_get_indexdef(indexrelid, 0, true) || ';', ''
                       order by indexrelid::regclass::text collate "C")
     from pg_index i
     where indrelid = c.oid
       and not exists (select from pg_constraint where (conrelid, conindid) = (c.oid, i.indexrelid)
                                                   and contype <> 'f')))
from pg_class c
where relnamespace = 'public'::regnamespace and relkind = 'r' and relname <> '_sqlx_migrations'
order by relname;

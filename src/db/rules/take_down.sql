-- Drops the rules that `vantage.rule_names` lists, and every policy of our tables.
--
-- Nothing cascades. If someone's own view or column uses one of our functions, the upgrade stops and
-- names it.
do $$
declare
    -- A column's default or an index needs these, or the upgrade itself does. They stay in the migrations.
    kept constant text[] := '{app_role, new_id, unaccented, term_key,
                              current_user_id, current_real_user_id, current_org_id, current_view_id}';
    rule_names constant text[] := current_setting('vantage.rule_names');
    tables constant oid[] := array(
        select oid from pg_class
        where relnamespace = 'public'::regnamespace and relkind = 'r'
          and relname = any (current_setting('vantage.migration_names')::text[]));
    views constant oid[] := array(
        select oid from pg_class
        where relnamespace = 'public'::regnamespace and relkind = 'v' and relname = any (rule_names));
    routines constant oid[] := array(
        select oid from pg_proc
        where pronamespace = 'public'::regnamespace and proname = any (rule_names) and proname <> all (kept));
    usual_timeout constant text := current_setting('lock_timeout');
    statement text;
    waiting text[];
    blocked text[];
    blocker text;
begin
    -- Every lock comes first, and `sessions` before the others, since each request starts there. Waiting less
    -- than PostgreSQL's second for a deadlock makes the upgrade give way and try again, and not a request.
    perform set_config('lock_timeout', '500ms', true);
    for statement in
        select format('lock table %s', oid::regclass) from pg_class
        where oid = any (tables || views)
        order by relname <> 'sessions', relkind, oid
    loop
        execute statement;
    end loop;
    perform set_config('lock_timeout', usual_timeout, true);

    for statement in
        select format('drop policy %I on %s', polname, polrelid::regclass) from pg_policy
        where polrelid = any (tables)
        union all
        select format('drop trigger %I on %s', tgname, tgrelid::regclass) from pg_trigger
        where tgrelid = any (tables) and tgfoid = any (routines)
    loop
        execute statement;
    end loop;

    -- Views and functions use each other, so each round drops those that nothing uses any more.
    waiting := array(
        select format('drop view %s', oid::regclass) from unnest(views) oid
        union all
        (select format('drop routine %s', oid::regprocedure) from unnest(routines) oid order by oid desc));
    while waiting <> '{}' loop
        blocked := '{}';
        foreach statement in array waiting loop
            begin
                execute statement;
            exception when dependent_objects_still_exist then
                blocked := blocked || statement;
            end;
        end loop;
        if blocked = waiting then
            select string_agg(distinct pg_describe_object(classid, objid, 0), ', ') into blocker
            from pg_depend
            where deptype = 'n'
              and (refclassid = 'pg_proc'::regclass and refobjid = any (routines)
                   or refclassid = 'pg_class'::regclass and refobjid = any (views))
              and not (classid = 'pg_proc'::regclass and objid = any (routines))
              and not (classid = 'pg_rewrite'::regclass
                       and objid in (select oid from pg_rewrite where ev_class = any (views)));
            raise exception 'Vantage replaces its functions and views, and these use them: %. '
                            'Drop those, upgrade, and create them again', blocker;
        end if;
        waiting := blocked;
    end loop;
end $$;

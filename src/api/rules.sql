-- Keeping a copy in step, and making a retried write safe.

call close_table('row_changes');
call close_table('remembered_answers');

-- Its arguments are those of `track_changes`.
create function note_changes() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    execute format('insert into row_changes (org_id, subject, row_id, owner_id, overseer_ids)
                    select org_id, %L, %I, %s, array_remove(array[%s]::uuid[], null) from changed r',
                   tg_argv[0], tg_argv[1], tg_argv[2], tg_argv[3]);
    return null;
end $$;

-- `owner` and `overseers` are SQL on the row as it was, `r`. With `part_of`, a row of `target` is a part of the row
-- of that table which `id` names, and so adding one is a change too.
create procedure track_changes(target text, owner text default 'null', overseers text default '',
                               part_of text default null, id text default 'id')
language plpgsql as $$
declare
    event record;
begin
    for event in select * from (values ('insert', 'new'), ('update', 'old'), ('delete', 'old')) events (name, side)
                 where name <> 'insert' or part_of is not null
    loop
        execute format(
            'create trigger %I after %s on %I referencing %s table as changed execute function note_changes(%L, %L, %L, %L)',
            concat_ws('_', 'track', part_of, event.name),
            event.name, target, event.side, coalesce(part_of, target), id, owner, overseers);
    end loop;
end $$;

create function manager_of(org uuid, person uuid) returns uuid language sql stable
return (select reports_to from memberships where (org_id, user_id) = (org, person));

-- No id that `new_id` makes from this moment on is lower.
create function first_id_at(at timestamptz) returns uuid language sql stable
return (left(new_id(greatest(at, 'epoch'))::text, 19) || '0000-000000000000')::uuid;

-- Only ids, for a list's own query to choose from.
create function rows_changed_since(of_table text, since timestamptz) returns setof uuid
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    if in_organization() then
        return query execute format(
            'select row_id from row_changes where (org_id, subject) = ($1, %1$L) and id >= $2
             union select id from %1$I where org_id = $1 and id >= $2', of_table)
        using current_org_id(), first_id_at(since);
    end if;
end $$;

-- The rows that have changed or gone, of those that I could see before. `needs` is what shows them.
create function my_rows_changed_since(of_table text, needs text, since timestamptz) returns uuid[]
language sql stable security definer set search_path = public, pg_temp
return array(
    select distinct row_id from row_changes
    where (org_id, subject) = (current_org_id(), of_table) and id >= (select first_id_at(since))
      and (select in_organization())
      and (owner_id = current_user_id() or (select granted_scope(needs)) = 'all'
           or (select granted_scope(needs)) = 'team' and current_user_id() = any (overseer_ids)));

-- Null if the key is new, and is now this request's.
create function claim_answer(key bytea, request bytea) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    insert into remembered_answers (key_hash, request_hash) values (key, request) on conflict do nothing;
    if found then
        return null;
    end if;
    -- The first request may have freed it just now, and then counts as still under way.
    return coalesce(
        (select jsonb_build_object('is_same_request', request_hash = request, 'status', status, 'body', body)
         from remembered_answers where key_hash = key),
        '{"is_same_request": true}');
end $$;

create function keep_answer(key bytea, its_status integer, its_body jsonb) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update remembered_answers set status = its_status, body = its_body where key_hash = key;
end $$;

create function release_answer(key bytea) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from remembered_answers where key_hash = key;
end $$;

create function sweep_answers() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from remembered_answers where created_at < now() - interval '1 day';
end $$;

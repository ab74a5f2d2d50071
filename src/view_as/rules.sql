-- Starting and ending a view, and the record that each one leaves.

call close_table('views');

create function audit_view() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into audit_log (org_id, at, real_user_id, user_id, view_id, action, subject, row_id, after)
    values (new.org_id, coalesce(new.ended_at, new.started_at), new.viewer_id, new.target_id, new.id,
            case tg_op when 'INSERT' then 'view_started' else 'view_ended' end, 'views', new.id,
            jsonb_strip_nulls(jsonb_build_object('reason', new.reason, 'look_only', new.look_only)));
    return null;
end $$;

create trigger audit after insert or update of ended_at on views for each row execute function audit_view();

create function end_views_of(session uuid) returns void language sql as $$
    update views set ended_at = least(now(), expires_at) where session_id = session and ended_at is null;
$$;

create function end_views_with_session() returns trigger language plpgsql as $$
begin
    perform end_views_of(old.id);
    return null;
end $$;

create trigger end_views after delete on sessions for each row execute function end_views_with_session();

create function end_views_with_flag() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update views set ended_at = least(now(), expires_at) where viewer_id = new.id and ended_at is null;
    return null;
end $$;

create trigger end_views after update of is_super_admin on users for each row
when (old.is_super_admin and not new.is_super_admin) execute function end_views_with_flag();

create function open_view(session uuid, org uuid, viewer uuid, target uuid, why text, only_look boolean)
returns void language sql as $$
    select end_views_of(session);
    insert into views (org_id, session_id, viewer_id, target_id, reason, look_only)
    values (org, session, viewer, target, why, only_look);
$$;

create function enter_view(session uuid, target uuid, why text, only_look boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform from sessions where id = session and user_id = current_user_id() for update;
    if not found or not is_super_admin() then
        perform refuse(403, 'Only a super admin can view as someone.');
    end if;
    if not exists (select from users where id = target and is_active) then
        perform refuse(404, 'There is no such person.');
    end if;
    perform require_recent_proof(session, current_org_id());
    perform open_view(session, current_org_id(), current_user_id(), target, why, only_look);
end $$;

create function exit_view(session uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    perform end_views_of(session);
end $$;

-- The view that a `view_as_user_id` cookie stands for, or null if the cookie does not count.
create function view_for_cookie(session uuid, org uuid, viewer users, target uuid) returns views
language plpgsql as $$
declare
    latest views;
begin
    if not viewer.is_super_admin or org is null
       or not exists (select from users where id = target and is_active) then
        perform end_views_of(session);
        return null;
    end if;
    if not exists (select from views where session_id = session and target_id = target) then
        if lacks_recent_proof(session, org) then
            return null;
        end if;
        -- A cookie set by hand still leaves a record. The lock makes parallel requests open just one.
        perform from sessions where id = session for update;
        if found and not exists (select from views where session_id = session and target_id = target) then
            perform open_view(session, org, viewer.id, target, null, false);
        end if;
    end if;
    select * into latest from views
    where session_id = session and target_id = target order by id desc limit 1;
    if latest.ended_at is not null then
        return null;
    elsif latest.expires_at <= now() then
        perform end_views_of(session);
        return null;
    end if;
    return latest;
end $$;

-- Who viewed as me, and what each view changed: a count, and the ids of the first few rows. A comment counts
-- under the row that it is on. It shows no other values, so it needs no permission.
-- A view shows only its own organization's records, like everything else in it.
create function views_of_me(before_id uuid, most integer)
returns table (id uuid, viewer text, reason text, look_only boolean, started_at timestamptz,
               ended_at timestamptz, changes jsonb)
language sql stable security definer set search_path = public, pg_temp as $$
    select v.id, u.name, v.reason, v.look_only, v.started_at,
           coalesce(v.ended_at, case when v.expires_at <= now() then v.expires_at end),
           (select coalesce(jsonb_agg(c order by c.subject, c.action), '[]')
            from (select a.action, a.subject,
                         sum(case when a.row_id is null then coalesce((a.after -> 'rows')::bigint, 1)
                                  else 1 end) as rows,
                         (array_agg(distinct coalesce(parent::uuid, a.row_id))
                          filter (where a.row_id is not null))[1:5] as ids
                  from audit_log a,
                       jsonb_extract_path_text(coalesce(a.after, a.before),
                                               split_part(a.subject, '_', 1) || '_id') parent
                  where a.org_id = v.org_id and a.view_id = v.id
                    and a.action in ('insert', 'update', 'delete', 'export')
                  group by a.action, a.subject) c)
    from views v join users u on u.id = v.viewer_id
    where v.target_id = current_user_id() and (before_id is null or v.id < before_id)
      and (current_view_id() is null or v.org_id = current_org_id())
    order by v.id desc limit most
$$;

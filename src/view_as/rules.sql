-- Starting and ending a view, and the record that each one leaves.

call close_table('views');
call close_table('view_pages');

create function audit_view() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into audit_log (org_id, at, real_user_id, user_id, view_id, action, subject, row_id, after)
    values (new.org_id, coalesce(new.ended_at, new.started_at), new.viewer_id, new.target_id, new.id,
            case tg_op when 'INSERT' then 'view_started' else 'view_ended' end, 'views', new.id,
            jsonb_strip_nulls(jsonb_build_object('reason', new.reason, 'look_only', new.look_only,
                                                 'role_id', new.role_id, 'allowed_at', new.allowed_at,
                                                 'ended_by', case when tg_op = 'UPDATE' then current_real_user_id() end)));
    perform notify(new.org_id, array[new.target_id], 'views', new.id, 'revised', new.viewer_id)
    where tg_op = 'INSERT' and new.ended_at is null;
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

-- Every way in comes through here. Null if the organization's view policy forbids it. The lock keeps a change of
-- policy, or the end of a consent, from passing it unseen.
create function open_view(session uuid, org uuid, viewer uuid, target uuid, why text, only_look boolean,
                          minutes integer default null, exit_to text default null) returns views
language plpgsql as $$
declare
    policy text;
    consent view_consents;
    opened views;
begin
    perform pg_advisory_xact_lock_shared(hashtextextended('views ' || org, 0));
    policy := (select view_policy from organizations where id = org);
    consent := standing_consent(org, target, viewer);
    if policy = 'reason' and why is null or policy = 'consent' and consent.id is null then
        return null;
    end if;
    perform end_views_of(session), settle_notices(org, consent.id, 'approved');
    insert into views (org_id, session_id, viewer_id, target_id, reason, look_only, expires_at, allowed_at, return_to)
    values (org, session, viewer, target, coalesce(why, consent.reason),
            only_look or policy = 'look_only' or consent.look_only is true,
            least(now() + least(minutes, 480) * interval '1 minute', consent.ends_at), consent.allowed_at, exit_to)
    returning * into opened;
    return opened;
end $$;

-- Returns the page that the person asked for help on, if they did.
create function enter_view(session uuid, target uuid, why text, only_look boolean, minutes integer default null,
                           exit_to text default null) returns text
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
begin
    perform from sessions where id = session and user_id = current_user_id() for update;
    if not found or not is_super_admin() then
        perform refuse(403, 'Only a super admin can view as someone.');
    end if;
    if not exists (select from users where id = target and is_active) then
        perform refuse(404, 'There is no such person.');
    end if;
    perform require_recent_proof(session, org);
    if (open_view(session, org, current_user_id(), target, why, only_look, minutes, exit_to)).id is null then
        perform refuse(422, '${NEEDS_A_REASON}', 'reason') from organizations where id = org and view_policy = 'reason';
        perform refuse(403, '${NEEDS_CONSENT}');
    end if;
    return (standing_consent(org, target, current_user_id())).page;
end $$;

create function enter_preview(session uuid, role uuid, exit_to text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_own_sign_in();
    perform from sessions where id = session and user_id = current_user_id() for update;
    if not found or not holds_as_member('access.manage') then
        perform refuse(403, 'Previewing a role takes the permission to manage access.');
    elsif not exists (select from roles where (org_id, id) = (current_org_id(), role)) then
        perform refuse(404, 'There is no such role.');
    end if;
    perform end_views_of(session);
    insert into views (org_id, session_id, viewer_id, target_id, look_only, role_id, return_to)
    values (current_org_id(), session, current_user_id(), current_user_id(), true, role, exit_to);
end $$;

-- Returns where the view was entered from, if Exit is to lead back there.
create function exit_view(session uuid) returns text
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    exit_to constant text := (select return_to from views where session_id = session and ended_at is null);
begin
    perform require_no_identity();
    perform end_views_of(session);
    return exit_to;
end $$;

-- The view that a `view_as_user_id` cookie stands for, or null if the cookie does not count.
create function view_for_cookie(session uuid, org uuid, viewer users, target uuid) returns views
language plpgsql as $$
declare
    latest views;
    counts boolean;
begin
    select * into latest from views where session_id = session and target_id = target order by id desc limit 1;
    if latest.role_id is null then
        counts := viewer.is_super_admin and exists (select from users where id = target and is_active);
    else
        counts := grants_json(latest.org_id, viewer.id, viewer.is_super_admin) ? 'access.manage';
    end if;
    if not counts or org is null or latest.ended_at is null and latest.expires_at <= now() then
        perform end_views_of(session);
        return null;
    elsif latest.id is null and not lacks_recent_proof(session, org) then
        -- A cookie set by hand still leaves a record. The lock makes parallel requests open just one.
        perform from sessions where id = session for update;
        if found and not exists (select from views where session_id = session and target_id = target) then
            perform open_view(session, org, viewer.id, target, null, false);
        end if;
        select * into latest from views where session_id = session and target_id = target order by id desc limit 1;
    end if;
    return case when latest.ended_at is null then latest end;
end $$;

create function note_view_page(org uuid, view uuid, opened text, downloaded text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    insert into view_pages (org_id, view_id, address, file_name) values (org, view, left(opened, 500), downloaded)
    on conflict do nothing;
end $$;

create function view_notice_title(wanted uuid) returns text language sql stable
return (select coalesce(reason, 'No reason given') from views
        where (org_id, id, target_id) = (current_org_id(), wanted, current_user_id()));

-- Who viewed as me, and what each view changed: a count, and the ids of the first few rows. A comment counts
-- under the row that it is on. It shows no other values, so it needs no permission.
-- A view shows only its own organization's records, like everything else in it.
create function views_of_me(before_id uuid, most integer)
returns table (id uuid, viewer text, reason text, look_only boolean, started_at timestamptz,
               ended_at timestamptz, changes jsonb, allowed_at timestamptz, pages jsonb, page_count bigint)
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
                  group by a.action, a.subject) c),
           v.allowed_at,
           to_jsonb(array(select jsonb_build_object('address', address, 'file_name', file_name) from view_pages p
                          where (p.org_id, p.view_id) = (v.org_id, v.id)
                          order by file_name is null, opened_at limit 200)),
           (select count(*) from view_pages p where (p.org_id, p.view_id) = (v.org_id, v.id))
    from views v join users u on u.id = v.viewer_id
    where v.target_id = current_user_id() and v.role_id is null and (before_id is null or v.id < before_id)
      and (current_view_id() is null or v.org_id = current_org_id())
    order by v.id desc limit most
$$;

-- Asking for a permission for a time. An approval is an override, so the rules of managing access judge it.

call audit_table('access_requests', 'access.view');
alter table access_requests enable row level security;
grant select on access_requests to vantage_app;

create policy read on access_requests for select using (
    org_id = (select current_org_id()) and (select in_organization())
    and (user_id = (select current_user_id()) or (select sees_all_access())));

-- With `with_needs`, it also asks for what the permission needs and I lack, as narrowly as will do.
create function request_access(wanted text, wanted_scope scope, for_hours integer, why text, with_needs boolean)
returns uuid language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    me constant uuid := current_user_id();
    held constant jsonb := grants_json(org, me, false);
    made uuid;
begin
    if not is_active_member(org, me) or is_cut_token() then
        perform refuse(403, '${ONLY_MEMBERS_ASK}');
    end if;
    perform require_scope_of(wanted, wanted_scope, 'scope');
    if not is_wider(wanted_scope, (held ->> wanted)::scope) then
        perform refuse(422, 'You hold this already.', 'permission');
    elsif wanted = any (permissions_off(org)) then
        perform refuse(422, 'Its area is switched off, so nobody can hold it.', 'permission');
    end if;
    insert into access_requests (permission, scope, hours, reason, needs)
    select wanted, wanted_scope, for_hours, why, coalesce(jsonb_object_agg(need.key, (
               select min(offered) from unnest(need.scopes) offered
               where offered >= wanted_scope or asked.scopes = '{all}')), '{}')
    from permissions asked join permissions need on need.key = any (asked.chain)
    where asked.key = wanted and need.key <> wanted and not held ? need.key and with_needs
    on conflict do nothing returning id into made;
    if not found then
        perform refuse(409, 'You have asked for this already. Withdraw that request to change it.');
    end if;
    perform notify(org, coalesce(
        nullif(array(select id from holders_of('people.manage', 50)
                     where id <> me and not is_wider(wanted_scope, (grants_json(org, id, false) ->> wanted)::scope)),
               '{}'),
        array(select id from holders_of('people.manage', 50))), 'access_requests', made, 'submitted');
    return made;
end $$;

-- Why I could not approve it, or null.
create function approval_refusal(asked access_requests) returns text
language sql stable security definer set search_path = public, pg_temp
return coalesce(
    power_refusal(asked.user_id),
    case when not is_active_member(current_org_id(), asked.user_id) then 'They have left.'
         when not is_wider(asked.scope, (grants_json(current_org_id(), asked.user_id, false) ->> asked.permission)::scope)
         then 'They have come to hold this in another way.' end,
    'You can''t give ' || first_wider_grant(asked.needs || jsonb_build_object(asked.permission, asked.scope), my_grants())
        || ', which you don''t hold that widely.');

create function lock_waiting_request(wanted uuid) returns access_requests language plpgsql as $$
declare
    asked access_requests;
begin
    select * into asked from access_requests
    where (org_id, id) = (current_org_id(), wanted) and in_organization()
      and (user_id = current_user_id() or sees_all_access())
    for update;
    if not found then
        perform refuse(404, 'There is no such request.');
    elsif asked.status <> 'pending' then
        perform refuse(409, '${NOT_WAITING}');
    end if;
    return asked;
end $$;

create function settle_request(asked access_requests, outcome request_status, note text, until timestamptz default null)
returns void language plpgsql as $$
begin
    update access_requests
    set status = outcome, decision_note = note, decided_at = now(), ends_at = until,
        decided_by = case when outcome <> 'withdrawn' then current_user_id() end,
        warn_at = until - least((until - now()) / 4, interval '1 day')
    where (org_id, id) = (asked.org_id, asked.id);
    perform settle_notices(asked.org_id, asked.id, 'submitted');
    if outcome <> 'withdrawn' then
        perform notify(asked.org_id, array[asked.user_id], 'access_requests', asked.id, outcome::text::notice_event);
    end if;
end $$;

-- Returns what the person gains at once.
create function approve_access_request(wanted uuid, for_hours integer, note text) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    asked access_requests;
    until timestamptz;
    held jsonb;
begin
    perform lock_access('people.manage');
    asked := lock_waiting_request(wanted);
    perform require_decider(asked.user_id, 'all'), refuse_if(approval_refusal(asked));
    if for_hours > asked.hours then
        perform refuse(422, 'An approval can shorten the time that was asked for, but not prolong it.', 'hours');
    end if;
    until := now() + coalesce(for_hours, asked.hours) * interval '1 hour';
    held := grants_json(asked.org_id, asked.user_id, false);
    perform set_override(asked.user_id, key, value::scope, until, asked.reason)
    from (select key, value from jsonb_each_text(asked.needs || jsonb_build_object(asked.permission, asked.scope))
          join permissions using (key) where is_wider(value::scope, (held ->> key)::scope)
          order by cardinality(chain)) needs_first;
    perform settle_request(asked, 'approved', note, until);
    return effect_on(array[asked.user_id], now(), changed_grants(held, grants_json(asked.org_id, asked.user_id, false)));
end $$;

create function reject_access_request(wanted uuid, note text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    asked access_requests;
begin
    perform lock_access('people.manage');
    asked := lock_waiting_request(wanted);
    perform require_decider(asked.user_id, 'all'), settle_request(asked, 'rejected', note);
end $$;

create function withdraw_access_request(wanted uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    asked constant access_requests := lock_waiting_request(wanted);
begin
    if asked.user_id <> current_user_id() or is_cut_token() then
        perform refuse(403, '${ONLY_ITS_PERSON_WITHDRAWS}');
    end if;
    perform settle_request(asked, 'withdrawn', null);
end $$;

create function withdraw_requests_of_leaver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform settle_request(r, 'withdrawn', 'They have left.') from access_requests r
    where (org_id, user_id, status) = (new.org_id, new.user_id, 'pending');
    return null;
end $$;

create trigger withdraw_access_requests after update of is_active on memberships
for each row when (not new.is_active) execute function withdraw_requests_of_leaver();

-- Only of access that has not been removed since, and that nothing else prolongs.
create function sweep_ending_access() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    ending access_requests;
begin
    perform require_no_identity();
    for ending in select * from access_requests where warn_at <= now() for update skip locked loop
        update access_requests set warn_at = null where (org_id, id) = (ending.org_id, ending.id);
        perform notify(ending.org_id, array[ending.user_id], 'access_requests', ending.id, 'overdue', null)
        where is_wider((grants_json(ending.org_id, ending.user_id, false) ->> ending.permission)::scope,
                       (grants_json(ending.org_id, ending.user_id, false, ending.ends_at) ->> ending.permission)::scope);
    end loop;
end $$;

create function access_request_title(wanted uuid) returns text language sql stable
return (select permission || coalesce(', until ' || to_char(ends_at at time zone zone_here(), 'FMDD Mon YYYY, HH24:MI'), '')
               || ': ' || reason
        from access_requests
        where (org_id, id) = (current_org_id(), wanted) and in_organization()
          and (user_id = current_user_id() or sees_all_access()));

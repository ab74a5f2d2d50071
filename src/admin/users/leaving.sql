-- Leaving, at once or after a last day that is set ahead, and coming back.

create function set_active(person uuid, active boolean) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    before constant access_snapshot := begin_person_change(person);
    was memberships;
begin
    perform carry_out_last_day(current_org_id(), person);
    select * into was from memberships where (org_id, user_id) = (current_org_id(), person);
    -- Reactivating someone who is active must not lift their last day unjudged.
    update memberships set is_active = active, leaves_at = null, leaving_set_by = null
    where (org_id, user_id) = (current_org_id(), person) and is_active <> active;
    perform settle_notices(current_org_id(), person, 'submitted') where active;
    return judge_access_change(before, was.is_active, active);
end $$;

-- `until` is the end of the last day, or null for none. A sooner end is judged as a deactivation, and a later
-- one as a reactivation.
create function set_last_day(person uuid, until timestamptz) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    before constant access_snapshot := begin_person_change(person);
    was constant timestamptz := (select leaves_at from memberships where (org_id, user_id) = (org, person));
    stays_longer constant boolean := coalesce(until, 'infinity') > coalesce(was, 'infinity');
begin
    if not is_active_member(org, person) then
        perform refuse(422, 'They have left already. Reactivate them first.', 'last_day');
    elsif until <= now() then
        perform refuse(422, 'That day is already over. Deactivate them instead.', 'last_day');
    elsif until is not distinct from was then
        return;
    end if;
    update memberships
    set leaves_at = until, leaving_set_by = case when until is not null then current_user_id() end
    where (org_id, user_id) = (org, person);
    perform judge_access_change(before, not stays_longer, stays_longer);
end $$;

-- Deactivates the person if their last day is over, and says whether it was.
create function carry_out_last_day(org uuid, person uuid) returns boolean language plpgsql as $$
begin
    update memberships set is_active = false, leaves_at = null, leaving_set_by = null, version = version + 1
    where (org_id, user_id) = (org, person) and leaves_at <= now();
    return found;
end $$;

-- It acts in the name of whoever set the day. Those who manage people are told, so that they can hand over
-- what is left.
create function sweep_last_days() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    leaver memberships;
begin
    perform require_no_identity();
    for leaver in select * from memberships where leaves_at <= now() order by org_id, user_id loop
        perform act_as(leaver.leaving_set_by, leaver.org_id);
        perform pg_advisory_xact_lock(hashtextextended('access ' || leaver.org_id, 0));
        if carry_out_last_day(leaver.org_id, leaver.user_id) then
            perform notify(leaver.org_id,
                           leaver.leaving_set_by || array(select id from holders_of('people.manage', 20)),
                           'memberships', leaver.user_id, 'submitted', leaver.user_id);
        end if;
    end loop;
    perform act_as(null, null);
end $$;

create function leaver_notice_title(wanted uuid) returns text language sql stable
return case when has_permission('people.manage') then display_name(wanted) || name_tag(wanted) end;

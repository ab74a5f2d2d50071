-- Calls to make: who may see, change and delete them. A deleted call is only marked, so it can be restored.

-- This organization's calls, each with the narrowest scope that reaches it.
create view calls_here with (security_invoker) as
select *, person_distance(assignee_id, (select current_user_id()), (select my_report_ids())) as distance
from calls where org_id = (select current_org_id());

create view live_calls with (security_invoker) as select * from calls_here where deleted_at is null;

-- Null for a deleted call.
create function distance_of_call(wanted uuid) returns scope
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select distance from live_calls where id = wanted);
end $$;

-- Whether a call that I can see has a follow-up, even one that is someone else's and hidden from me.
create function call_has_follow_up(wanted uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return exists (select from live_calls where follows_id = wanted)
   and coalesce(granted_scope('calls.view') >= distance_of_call(wanted), false);

-- For whoever is about to deactivate this person.
create function count_scheduled_calls_of(person uuid) returns bigint
language sql stable security definer set search_path = public, pg_temp
return (select count(*) from live_calls
        where assignee_id = person and status = 'scheduled' and (select has_permission('people.manage')));

-- A policy can't see the old row, so it can't tell an edit from a deletion or a hand-over.
create function check_call_change() returns trigger language plpgsql as $$
declare
    distance constant scope := person_distance(old.assignee_id, current_user_id(), my_report_ids());
    is_edit constant boolean := to_jsonb(new) - 'deleted_at' <> to_jsonb(old) - 'deleted_at';
begin
    if new.deleted_at is distinct from old.deleted_at then
        if (effective_scope('calls.delete') >= distance) is not true then
            perform refuse(403, '${MAY_NOT_DELETE}');
        elsif not is_edit then
            return new;
        end if;
    end if;
    if old.deleted_at is not null or (effective_scope('calls.edit') >= distance) is not true then
        perform refuse(403, '${MAY_NOT_EDIT}');
    elsif new.assignee_id <> old.assignee_id
          and not exists (select from people_in_reach('calls.edit') where id = new.assignee_id) then
        perform refuse(403, '${OUT_OF_REACH}');
    end if;
    return new;
end $$;

-- A restored follow-up whose place has been taken comes back as a call of its own.
create function stamp_call_deletion() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.deleted_at is not null then
        new.deleted_at := now();
        new.deleted_by := current_user_id();
    else
        new.deleted_by := null;
        if exists (select from calls
                   where (org_id, follows_id) = (new.org_id, new.follows_id) and deleted_at is null) then
            new.follows_id := null;
        end if;
    end if;
    return new;
end $$;

-- Triggers run in the order of their names, so the check sees the row before it is stamped.
create trigger check_change before update on calls
for each row when (row_security_active('calls'::regclass)) execute function check_call_change();
create trigger stamp before update on calls for each row execute function stamp_update();
create trigger stamp_deletion before update on calls
for each row when (new.deleted_at is distinct from old.deleted_at) execute function stamp_call_deletion();

call audit_table('calls', 'calls.view');

alter table calls enable row level security;

grant select on calls_here, live_calls to vantage_app;
grant select, insert (contact, phone, scheduled_at, assignee_id, purpose, status, outcome, notes, follows_id),
    update (contact, phone, scheduled_at, assignee_id, purpose, status, outcome, notes, deleted_at)
    on calls to vantage_app;

create policy read on calls for select using (
    org_id = (select current_org_id())
    and case when deleted_at is null then (select granted_scope('calls.view'))
             else (select effective_scope('calls.delete')) end
        >= person_distance(assignee_id, (select current_user_id()), (select my_report_ids())));

create policy add on calls for insert with check (
    org_id = (select current_org_id()) and assignee_id in (select id from people_in_reach('calls.create'))
    and (follows_id is null or (select granted_scope('calls.view')) >= distance_of_call(follows_id)));

create policy change on calls for update using (
    org_id = (select current_org_id())
    and greatest(case when deleted_at is null then (select effective_scope('calls.edit')) end,
                 (select effective_scope('calls.delete')))
        >= person_distance(assignee_id, (select current_user_id()), (select my_report_ids())));

-- Notices.

create function call_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select contact from live_calls
            where id = wanted and (select granted_scope('calls.view')) >= distance);
end $$;

create trigger notice after insert or update of assignee_id, status on calls for each row
execute function notice_assignment('scheduled');

-- Its assignee is told, and whoever scheduled it.
create function notice_call_change() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    people constant uuid[] := array[new.assignee_id, new.created_by];
begin
    if new.status <> old.status then
        perform settle_notices(new.org_id, new.id, 'moved'), settle_notices(new.org_id, new.id, 'cancelled');
        perform notify(new.org_id, people, 'calls', new.id, 'cancelled') where new.status = 'cancelled';
    elsif new.status = 'scheduled' and new.scheduled_at <> old.scheduled_at then
        perform notify(new.org_id, people, 'calls', new.id, 'moved');
    end if;
    return null;
end $$;

create trigger notice_change after update of scheduled_at, status on calls for each row
execute function notice_call_change();

-- For the nav: today's, and those that were missed.
create function count_my_calls_to_make() returns bigint language plpgsql stable as $$
begin
    return (select count(*) from (
        select from calls
        where (org_id, assignee_id) = (current_org_id(), current_user_id())
          and status = 'scheduled' and deleted_at is null
          and scheduled_at < (select (today_here() + 1)::timestamp at time zone zone_here())
        limit 10) due);
end $$;

call track_changes('calls', 'assignee_id', 'manager_of(org_id, assignee_id)');

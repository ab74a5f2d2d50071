-- Calls to make. Deleting one only marks it.

create type call_status as enum ('scheduled', 'done', 'cancelled');
create type call_outcome as enum ('reached', 'interested', 'not_interested', 'left_message', 'no_answer', 'wrong_number');

create table calls (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    contact text not null check (length(contact) between 1 and 200),
    phone text not null check (length(phone) between 1 and 40),
    scheduled_at timestamptz not null,
    assignee_id uuid not null default current_user_id(),
    purpose text check (length(purpose) <= 200),
    status call_status not null default 'scheduled',
    outcome call_outcome,
    notes text check (length(notes) <= 5000),
    -- The call that this one follows up.
    follows_id uuid check (follows_id <> id),
    created_by uuid not null default current_user_id() references users,
    updated_by uuid references users,
    updated_at timestamptz,
    deleted_by uuid references users,
    deleted_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (org_id, assignee_id) references memberships,
    foreign key (org_id, follows_id) references calls
);
create index on calls (org_id, scheduled_at, id);
create index on calls (org_id, assignee_id, scheduled_at, id);
create index on calls (org_id, scheduled_at, id) where status = 'scheduled' and deleted_at is null;
create index on calls (org_id, deleted_at, id) where deleted_at is not null;
create unique index calls_one_follow_up on calls (org_id, follows_id) where follows_id is not null and deleted_at is null;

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

-- Of a call that I can see. Its follow-up may be someone else's, and out of my sight.
create function call_has_follow_up(wanted uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return exists (select from live_calls where follows_id = wanted)
   and coalesce(scope_of('calls.view') >= distance_of_call(wanted), false);

-- For whoever is about to deactivate this person.
create function count_scheduled_calls_of(person uuid) returns bigint
language sql stable security definer set search_path = public, pg_temp
return (select count(*) from live_calls where assignee_id = person and status = 'scheduled' and (select holds('people.manage')));

-- A policy can't see the old row, so it can't tell an edit from a deletion or a hand-over.
create function check_call_change() returns trigger language plpgsql as $$
declare
    distance constant scope := person_distance(old.assignee_id, current_user_id(), my_report_ids());
    is_edit constant boolean := to_jsonb(new) - 'deleted_at' <> to_jsonb(old) - 'deleted_at';
begin
    if new.deleted_at is distinct from old.deleted_at then
        if (reach_of('calls.delete') >= distance) is not true then
            perform refuse(403, 'You may see this call, but not delete or restore it.');
        elsif not is_edit then
            return new;
        end if;
    end if;
    if old.deleted_at is not null or (reach_of('calls.edit') >= distance) is not true then
        perform refuse(403, 'You may see this call, but not change it.');
    elsif new.assignee_id <> old.assignee_id
          and not exists (select from people_in_reach('calls.edit') where id = new.assignee_id) then
        perform refuse(403, 'That person is outside your reach.');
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
        if exists (select from calls where (org_id, follows_id) = (new.org_id, new.follows_id) and deleted_at is null) then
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
    update (contact, phone, scheduled_at, assignee_id, purpose, status, outcome, notes, deleted_at) on calls to vantage_app;

create policy read on calls for select using (
    org_id = (select current_org_id())
    and case when deleted_at is null then (select scope_of('calls.view')) else (select reach_of('calls.delete')) end
        >= person_distance(assignee_id, (select current_user_id()), (select my_report_ids())));

create policy add on calls for insert with check (
    org_id = (select current_org_id()) and assignee_id in (select id from people_in_reach('calls.create'))
    and (follows_id is null or (select scope_of('calls.view')) >= distance_of_call(follows_id)));

create policy change on calls for update using (
    org_id = (select current_org_id())
    and greatest(case when deleted_at is null then (select reach_of('calls.edit')) end, (select reach_of('calls.delete')))
        >= person_distance(assignee_id, (select current_user_id()), (select my_report_ids())));

-- Scripts, their versions, and the decisions on them.

create type script_status as enum ('draft', 'in_review', 'changes_requested', 'approved', 'rejected');

create table scripts (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    title text not null check (length(title) between 1 and 200),
    customer_id uuid,
    assignee_id uuid,
    status script_status not null default 'draft',
    -- The number of its latest version. `version` counts the changes of this row.
    latest integer not null default 0,
    created_by uuid not null default current_user_id() references users,
    created_at timestamptz not null default now(),
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (org_id, customer_id) references customers,
    foreign key (org_id, assignee_id) references memberships
);
create index on scripts (org_id, assignee_id, id);
create index on scripts (org_id, created_by, id);
create index on scripts (org_id, status, id);

create table script_versions (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    script_id uuid not null,
    number integer not null,
    file_name text not null check (length(file_name) between 1 and 255),
    size bigint not null check (size between 1 and 50 << 20),
    format text not null check (length(format) <= 60),
    -- What had to be guessed, or could not be read.
    warnings text[] not null default '{}',
    uploaded_by uuid not null default current_user_id() references users,
    uploaded_at timestamptz not null default now(),
    primary key (org_id, id),
    unique (org_id, script_id, number),
    foreign key (org_id, script_id) references scripts
);

-- The original file, and its text in sections of a page's worth. Neither is audited: their version is.
create table script_parts (
    org_id uuid not null default current_org_id(),
    version_id uuid not null,
    number integer not null check (number >= 0),
    bytes bytea not null check (length(bytes) <= 1 << 20),
    primary key (org_id, version_id, number),
    foreign key (org_id, version_id) references script_versions
);
alter table script_parts alter bytes set storage external;

create table script_sections (
    org_id uuid not null default current_org_id(),
    version_id uuid not null,
    number integer not null check (number >= 1),
    -- How many characters come before it, and the line that it starts on.
    start integer not null,
    first_line integer not null,
    body text not null,
    primary key (org_id, version_id, number),
    foreign key (org_id, version_id) references script_versions
);

create table script_decisions (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    script_id uuid not null,
    number integer not null,
    status script_status not null,
    reason text check (length(reason) between 1 and 2000),
    decided_by uuid not null default current_user_id() references users,
    decided_at timestamptz not null default now(),
    primary key (org_id, id),
    foreign key (org_id, script_id, number) references script_versions (org_id, script_id, number)
);
create index on script_decisions (org_id, script_id, id);

alter table tasks add foreign key (org_id, script_id) references scripts;
create unique index on tasks (org_id, script_id) where script_id is not null;

create function script_distance(uploader uuid, assignee uuid, me uuid) returns scope language sql immutable
return case when me = any (array[uploader, assignee]) then 'own'::scope else 'all' end;

create view scripts_here with (security_invoker) as
select *, script_distance(created_by, assignee_id, (select current_user_id())) as distance
from scripts where org_id = (select current_org_id());

create function distance_of_script(script uuid) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select distance from scripts_here where id = script);
end $$;

create function reaches_script(wanted text, script uuid) returns boolean language sql stable
return coalesce(reach_of(wanted) >= distance_of_script(script), false);

-- A task names its script only to those who may see the script.
create function script_title(script uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select title from scripts_here where id = script and reaches_script('scripts.view', script));
end $$;

-- Whom I may assign a script to: those who could then see it.
create function script_assignees() returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select * from (
        select * from holders_of('scripts.view')
        union select id, name from users where is_super_admin and is_active_member(current_org_id(), id)) holders
    where (select holds('scripts.assign'))
$$;

-- For whoever is about to deactivate this person.
create function count_reviews_of(person uuid) returns bigint
language sql stable security definer set search_path = public, pg_temp
return (select count(*) from scripts where (org_id, assignee_id) = (current_org_id(), person)
          and status in ('in_review', 'changes_requested') and holds('people.manage'));

create function check_script_change() returns trigger language plpgsql as $$
begin
    if (new.title, new.customer_id) is distinct from (old.title, old.customer_id) and not holds('scripts.upload') then
        perform refuse(403, 'You may not edit this script.');
    elsif new.customer_id is distinct from old.customer_id and new.customer_id is not null
          and not is_open_customer(new.customer_id) then
        perform refuse(404, 'There is no such customer.');
    elsif new.assignee_id is distinct from old.assignee_id and not coalesce(
        case when new.assignee_id is null then holds('scripts.assign') else new.assignee_id in (select id from script_assignees()) end, false)
    then
        perform refuse(403, 'You may not assign this script to that person.');
    end if;
    return new;
end $$;

-- An undecided script is in review exactly while someone has it.
create function settle_script_status() returns trigger language plpgsql as $$
begin
    if new.status in ('draft', 'in_review') then
        new.status := case when new.assignee_id is null then 'draft' else 'in_review' end;
    end if;
    return new;
end $$;

-- The assignee's task follows the script. It names no title, since their manager may see the task alone.
create function sync_script_task() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if (new.assignee_id, new.status, new.latest) is not distinct from (old.assignee_id, old.status, old.latest)
       or new.status = old.status and new.status in ('approved', 'rejected') then
        return null;
    end if;
    update tasks set assignee_id = coalesce(new.assignee_id, assignee_id),
        deleted_at = case when new.assignee_id is null then now() when new.status <> 'in_review' then deleted_at end,
        status = case when new.status not in ('draft', 'in_review') then 'done' when status = 'done' then 'todo' else status end
    where (org_id, script_id) = (new.org_id, new.id);
    if not found and new.status = 'in_review' then
        insert into tasks (org_id, script_id, assignee_id, title) values (new.org_id, new.id, new.assignee_id, 'Review a script');
    end if;
    return null;
end $$;

-- A new version takes the next number and reopens the review.
create function number_script_version() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update scripts set latest = latest + 1, status = 'in_review' where (org_id, id) = (new.org_id, new.script_id)
    returning latest into new.number;
    return new;
end $$;

-- `will` is approved, rejected, changes_requested, or in_review to reopen. `own` is a script assigned to me.
create function decide_script(script uuid, read_number integer, will script_status, reason text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    was scripts;
    special constant text := case will when 'approved' then 'scripts.approve' when 'in_review' then null else 'scripts.reject' end;
begin
    select * into was from scripts where (org_id, id) = (current_org_id(), script) for no key update;
    if not reaches_script('scripts.view', script) then
        perform refuse(404, 'There is no such script.');
    elsif will = 'draft' or is_wider(owner_distance(was.assignee_id, current_user_id()),
                                     greatest(scope_of(special), scope_of('scripts.set_status'))) then
        perform refuse(403, 'You may not make this decision on this script.');
    elsif was.latest <> read_number then
        perform refuse(409, 'A new version has been uploaded since you read this script, so nothing was decided.');
    elsif (was.status in ('draft', 'in_review')) = (will = 'in_review') then
        perform refuse(409, 'Someone else has just changed this script''s status, so nothing was decided.');
    elsif reason is null and will in ('rejected', 'changes_requested') then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    insert into script_decisions (script_id, number, status, reason) values (script, read_number, will, reason);
    update scripts set status = will where (org_id, id) = (was.org_id, script);
end $$;

create trigger check_change before insert or update on scripts
for each row when (row_security_active('scripts'::regclass)) execute function check_script_change();
create trigger settle_status before insert or update on scripts for each row execute function settle_script_status();
create trigger stamp before update on scripts for each row execute function stamp_update();
create trigger sync_task after insert or update on scripts for each row execute function sync_script_task();
create trigger number before insert on script_versions for each row execute function number_script_version();
call audit_table('scripts', 'scripts.view');
call audit_table('script_versions', 'scripts.view', 'script_id, number');
call audit_table('script_decisions', 'scripts.view', 'script_id, id');

alter table scripts enable row level security;
alter table script_versions enable row level security;
alter table script_parts enable row level security;
alter table script_sections enable row level security;
alter table script_decisions enable row level security;

grant select on scripts_here, script_decisions to vantage_app;
grant select, insert (title, customer_id, assignee_id), update (title, customer_id, assignee_id) on scripts to vantage_app;
grant select, insert (script_id, file_name, size, format, warnings) on script_versions to vantage_app;
grant select, insert (version_id, number, bytes) on script_parts to vantage_app;
grant select, insert (version_id, number, start, first_line, body) on script_sections to vantage_app;

create policy read on scripts for select using (
    org_id = (select current_org_id())
    and (select scope_of('scripts.view')) >= script_distance(created_by, assignee_id, (select current_user_id())));

create policy add on scripts for insert with check (org_id = (select current_org_id()) and (select holds('scripts.upload')));

create policy change on scripts for update using (
    org_id = (select current_org_id())
    and (select greatest(reach_of('scripts.upload'), reach_of('scripts.assign')))
        >= script_distance(created_by, assignee_id, (select current_user_id())));

create policy read on script_versions for select
using (exists (select from scripts s where (s.org_id, s.id) = (script_versions.org_id, script_id)));

create policy add on script_versions for insert
with check (org_id = (select current_org_id()) and reaches_script('scripts.upload', script_id));

create policy read on script_decisions for select
using (exists (select from scripts s where (s.org_id, s.id) = (script_decisions.org_id, script_id)));

create policy read on script_parts for select
using (exists (select from script_versions v where (v.org_id, v.id) = (script_parts.org_id, version_id)));

create policy read on script_sections for select
using (exists (select from script_versions v where (v.org_id, v.id) = (script_sections.org_id, version_id)));

-- Only the transaction that made a version can fill it, so what was reviewed never changes.
create function is_my_new_script_version(version uuid) returns boolean language sql stable
return exists (select from script_versions where (org_id, id, uploaded_by, uploaded_at) = (current_org_id(), version, current_user_id(), now()));

create policy add on script_parts for insert with check (org_id = (select current_org_id()) and is_my_new_script_version(version_id));
create policy add on script_sections for insert with check (org_id = (select current_org_id()) and is_my_new_script_version(version_id));

-- Projects and their members. What a project role gives is added to what the grants give.

create type project_role as enum ('viewer', 'editor', 'admin');
create type project_status as enum ('planned', 'active', 'on_hold', 'done');

create table projects (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    name text not null check (length(name) between 1 and 200),
    description text check (length(description) <= 5000),
    owner_id uuid not null default current_user_id() references users,
    -- Its key and its rule come with the customers.
    customer_id uuid,
    status project_status not null default 'active',
    start_date date,
    end_date date check (end_date >= start_date),
    is_archived boolean not null default false,
    created_by uuid not null default current_user_id() references users,
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id)
);
create index on projects (org_id, owner_id);
create index on projects (org_id, lower(name), id) where not is_archived;

-- Outlives its project, so that a financial record that names one stays as it was.
create table project_names (
    org_id uuid not null references organizations,
    id uuid not null,
    name text not null,
    primary key (org_id, id)
);
call close_table('project_names');

create table project_members (
    org_id uuid not null default current_org_id(),
    project_id uuid not null,
    -- Not a membership: a super admin can create a project without having one.
    user_id uuid not null references users,
    role project_role not null,
    created_by uuid default current_user_id() references users,
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, project_id, user_id),
    foreign key (org_id, project_id) references projects on delete cascade
);
create index on project_members (org_id, user_id);

-- The projects where I am a member with this role or a higher one.
create function my_project_ids(at_least project_role) returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return array(select project_id from project_members
                 where org_id = current_org_id() and user_id = current_user_id() and role >= at_least
                   and (select in_organization()));
end $$;

create function is_project_member(project uuid) returns boolean language sql stable
return project = any (my_project_ids('viewer'));

-- For one project. A policy on many rows writes out the two halves, so that each runs once.
create function has_project_role(project uuid, at_least project_role) returns boolean language sql stable
return holds('projects.administer') or project = any (my_project_ids(at_least));

-- This organization's projects, each with the narrowest scope that reaches it, and my own role in it.
create view projects_here with (security_invoker) as
select *, person_distance(owner_id, (select current_user_id()), (select my_report_ids())) as distance,
       (select role from project_members m
        where (m.org_id, m.project_id, m.user_id) = (p.org_id, p.id, (select current_user_id()))) as my_role
from projects p where org_id = (select current_org_id());

create function distance_of_project(project uuid) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select distance from projects_here where id = project);
end $$;

create function can_see_project(project uuid) returns boolean language sql stable
return coalesce(scope_of('projects.view') >= distance_of_project(project), false)
    or (distance_of_project(project) is not null and has_project_role(project, 'viewer'));

-- A visible row shows the name of its project, and nothing more of it.
create function project_name(project uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select name from project_names where org_id = current_org_id() and id = project);
end $$;

create function keep_project_name() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into project_names values (new.org_id, new.id, new.name) on conflict (org_id, id) do update set name = new.name;
    return null;
end $$;

create function can_manage_project_members(project uuid) returns boolean language sql stable
return distance_of_project(project) is not null
    and (has_project_role(project, 'admin') or coalesce(reach_of('projects.assign') >= distance_of_project(project), false));

-- Whom I may add: never myself. An admin may look up everyone, and `projects.assign` those in its scope.
create function project_candidates(project uuid) returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select * from people_within((select case when has_project_role(project, 'admin') then 'all' else reach_of('projects.assign') end)) p
    where (select can_manage_project_members(project)) and p.id <> current_user_id()
      and not exists (select from project_members m where (m.org_id, m.project_id, m.user_id) = (current_org_id(), project, p.id))
$$;

-- Whom I may make the owner: myself, someone within my `projects.edit` or, as its admin, one of its members.
-- Null stands for a new project.
create function project_owner_candidates(project uuid) returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select id, name from users where id = current_user_id() and in_organization()
    union select * from people_in_reach('projects.edit')
    union select u.id, u.name from project_members m join users u on u.id = m.user_id
    where (m.org_id, m.project_id) = (current_org_id(), project) and is_active_member(m.org_id, m.user_id)
      and (select has_project_role(project, 'admin'))
$$;

-- A policy can't see the old row, so it can't tell a hand-over from an edit.
create function check_project_owner() returns trigger language plpgsql as $$
begin
    if new.owner_id is distinct from old.owner_id
       and not exists (select from project_owner_candidates(old.id) where id = new.owner_id) then
        perform refuse(403, 'That person is outside your reach.');
    end if;
    return new;
end $$;

create function make_creator_admin() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into project_members (org_id, project_id, user_id, role) select org_id, id, created_by, 'admin' from new_rows;
    return null;
end $$;

-- A super admin may be on a project without being a member of its organization.
create function is_at_work(person uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return is_active_member(current_org_id(), person)
    or exists (select from users where id = person and is_super_admin and is_active);

-- It runs with its caller's rights, and an admin sees every member.
create function has_other_project_admin(project uuid, person uuid) returns boolean language sql
return exists (select from project_members where (org_id, project_id, role) = (current_org_id(), project, 'admin')
                 and user_id <> person and is_at_work(user_id));

-- The lock makes two admins who leave at once take turns, and the second then finds no other.
create function keep_a_project_admin() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform from projects where (org_id, id) = (old.org_id, old.project_id) for no key update;
    -- Not found: the project itself is being deleted.
    if found and new.role is distinct from 'admin' and not has_other_project_admin(old.project_id, old.user_id) then
        perform refuse(403, 'A project keeps at least one admin. Make someone else an admin first.');
    end if;
    return coalesce(new, old);
end $$;

create function check_own_promotion() returns trigger language plpgsql as $$
begin
    if new.user_id = current_user_id() and new.role > old.role then
        perform refuse(403, 'Nobody can raise their own role in a project.');
    end if;
    return new;
end $$;

-- For whoever is about to deactivate this person.
create function count_projects_of(person uuid) returns bigint
language sql stable security definer set search_path = public, pg_temp
return (select count(*) from projects where org_id = current_org_id() and owner_id = person and holds('people.manage'));

create function projects_run_only_by(person uuid) returns setof uuid
language sql security definer set search_path = public, pg_temp as $$
    select project_id from project_members
    where (org_id, user_id, role) = (current_org_id(), person, 'admin') and (select holds('people.manage'))
      and not has_other_project_admin(project_id, person)
$$;

-- `row_security_active` is false for the tables' owner, and so inside a function that has done its own check.
create trigger check_owner before insert or update on projects
for each row when (row_security_active('projects'::regclass)) execute function check_project_owner();
create trigger keep_name after insert or update of name on projects for each row execute function keep_project_name();
create trigger make_creator_admin after insert on projects referencing new table as new_rows
execute function make_creator_admin();
create trigger keep_an_admin before update or delete on project_members
for each row when (old.role = 'admin') execute function keep_a_project_admin();
create trigger check_promotion before update on project_members
for each row when (row_security_active('project_members'::regclass)) execute function check_own_promotion();
create trigger stamp before update on projects for each row execute function stamp_update();
create trigger stamp before update on project_members for each row execute function stamp_update();
call audit_table('projects', 'projects.view');
call audit_table('project_members', 'projects.administer', 'project_id, user_id');

alter table projects enable row level security;
alter table project_members enable row level security;

grant select on projects_here to vantage_app;
grant select, delete, insert (id, name, description, owner_id, status, start_date, end_date),
    update (name, description, owner_id, status, start_date, end_date, is_archived) on projects to vantage_app;
grant select, delete, insert (project_id, user_id, role), update (role) on project_members to vantage_app;

create policy read on projects for select using (
    org_id = (select current_org_id())
    and ((select scope_of('projects.view')) >= person_distance(owner_id, (select current_user_id()), (select my_report_ids()))
         or id = any ((select my_project_ids('viewer'))::uuid[]) or (select holds('projects.administer'))));

create policy add on projects for insert
with check (org_id = (select current_org_id()) and (select holds('projects.create')));

create policy change on projects for update using (
    org_id = (select current_org_id())
    and ((select reach_of('projects.edit')) >= person_distance(owner_id, (select current_user_id()), (select my_report_ids()))
         or id = any ((select my_project_ids('admin'))::uuid[]) or (select holds('projects.administer'))));

create policy remove on projects for delete using (
    org_id = (select current_org_id())
    and (id = any ((select my_project_ids('admin'))::uuid[]) or (select holds('projects.administer'))));

-- An admin changes anyone. `projects.assign` reaches other people in its scope, and never an admin.
create function can_change_project_member(project uuid, person uuid, role project_role) returns boolean
language sql stable
return can_manage_project_members(project)
    and (has_project_role(project, 'admin')
         or (role < 'admin' and person <> current_user_id()
             and reach_of('projects.assign') >= person_distance(person, current_user_id(), my_report_ids())));

create policy read on project_members for select using (
    org_id = (select current_org_id()) and (select in_organization())
    and (user_id = (select current_user_id()) or (select holds('projects.administer'))
         or can_manage_project_members(project_id)));

create function is_colleague(person uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return in_organization() and is_active_member(current_org_id(), person);

create policy add on project_members for insert with check (
    org_id = (select current_org_id()) and user_id <> (select current_user_id()) and is_colleague(user_id)
    and can_change_project_member(project_id, user_id, role));

create policy change on project_members for update
using (org_id = (select current_org_id()) and can_change_project_member(project_id, user_id, role));

create policy remove on project_members for delete using (
    org_id = (select current_org_id()) and (select in_organization())
    and (user_id = (select current_user_id()) or can_change_project_member(project_id, user_id, role)));

-- Projects: who may see, change and own them. A role in a project adds to what a person's permissions allow.

call close_table('project_names');

-- The projects where I am a member with this role or a higher one.
create function my_project_ids(at_least project_role) returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return array(select project_id from project_members
                 where org_id = current_org_id() and user_id = current_user_id() and role >= at_least
                   and (select in_organization() and is_area_on('projects') and has_project_roles()));
end $$;

create function is_project_member(project uuid) returns boolean language sql stable
return project = any (my_project_ids('viewer'));

-- For one project. A policy on many rows writes out the two halves, so that each runs once.
create function has_project_role(project uuid, at_least project_role) returns boolean language sql stable
return has_permission('projects.administer') or project = any (my_project_ids(at_least));

-- This organization's projects, each with the narrowest scope that reaches it, and my own role in it.
create view projects_here with (security_invoker) as
select *, person_distance(owner_id, (select current_user_id()), (select my_report_ids())) as distance,
       (select role from project_members m
        where (m.org_id, m.project_id, m.user_id) = (p.org_id, p.id, (select current_user_id()))
          and (select has_project_roles())) as my_role
from projects p where org_id = (select current_org_id());

create function distance_of_project(project uuid) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select distance from projects_here where id = project);
end $$;

create function can_see_project(project uuid) returns boolean language sql stable
return coalesce(granted_scope('projects.view') >= distance_of_project(project), false)
    or (distance_of_project(project) is not null and has_project_role(project, 'viewer'));

-- Whoever sees a row that names a project sees that name, even if they may not see the project.
create function project_name(project uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select name from project_names where org_id = current_org_id() and id = project);
end $$;

create function keep_project_name() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into project_names values (new.org_id, new.id, new.name)
    on conflict (org_id, id) do update set name = new.name;
    return null;
end $$;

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
        perform refuse(403, '${OUT_OF_REACH}');
    end if;
    return new;
end $$;

-- For whoever is about to deactivate this person.
create function count_projects_of(person uuid) returns bigint
language sql stable security definer set search_path = public, pg_temp
return (select count(*) from projects
        where org_id = current_org_id() and owner_id = person and has_permission('people.manage'));

-- `row_security_active` is false for the tables' owner, and so inside a function that has done its own check.
create trigger check_owner before insert or update on projects
for each row when (row_security_active('projects'::regclass)) execute function check_project_owner();
create trigger keep_name after insert or update of name on projects
for each row execute function keep_project_name();
create trigger stamp before update on projects for each row execute function stamp_update();

call audit_table('projects', 'projects.view');

alter table projects enable row level security;

grant select on projects_here to vantage_app;
grant select, delete, insert (id, name, description, owner_id, status, start_date, end_date),
    update (name, description, owner_id, status, start_date, end_date, is_archived)
    on projects to vantage_app;

create policy read on projects for select using (
    org_id = (select current_org_id())
    and ((select granted_scope('projects.view'))
         >= person_distance(owner_id, (select current_user_id()), (select my_report_ids()))
         or id = any ((select my_project_ids('viewer'))::uuid[])
         or (select has_permission('projects.administer'))));

create policy add on projects for insert
with check (org_id = (select current_org_id()) and (select has_permission('projects.create')));

create policy change on projects for update using (
    org_id = (select current_org_id())
    and ((select effective_scope('projects.edit'))
         >= person_distance(owner_id, (select current_user_id()), (select my_report_ids()))
         or id = any ((select my_project_ids('admin'))::uuid[])
         or (select has_permission('projects.administer'))));

create policy remove on projects for delete using (
    org_id = (select current_org_id())
    and (id = any ((select my_project_ids('admin'))::uuid[])
         or (select has_permission('projects.administer'))));

grant insert (customer_id), update (customer_id) on projects to vantage_app;

-- Whoever may edit a project may keep its customer. Changing or clearing it takes `customers.view`.
create function check_project_customer() returns trigger language plpgsql as $$
begin
    if new.customer_id is not distinct from old.customer_id then
        return new;
    elsif not has_permission('customers.view') then
        perform refuse(403, '${NEEDS_CUSTOMERS_VIEW}');
    elsif new.customer_id is not null and not is_open_customer(new.customer_id) then
        perform refuse(422, 'Choose a customer who is not archived.', 'customer_id');
    end if;
    return new;
end $$;

create trigger check_customer before insert or update on projects
for each row when (row_security_active('projects'::regclass)) execute function check_project_customer();

-- Notices.

create function project_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return case when can_see_project(wanted) then project_name(wanted) end;
end $$;

create trigger notice after insert or update of owner_id on projects
for each row execute function notice_new_owner();

call track_changes('projects', 'owner_id', 'manager_of(org_id, owner_id)');

-- A project's members and their roles.

create function can_manage_project_members(project uuid) returns boolean language sql stable
return distance_of_project(project) is not null
    and (has_project_role(project, 'admin')
         or coalesce(effective_scope('projects.assign') >= distance_of_project(project), false));

-- Whom I may add: never myself. An admin may look up everyone, and `projects.assign` those in its scope.
create function project_candidates(project uuid) returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select * from people_within((select case when has_project_role(project, 'admin') then 'all'
                                             else effective_scope('projects.assign') end)) p
    where (select can_manage_project_members(project)) and p.id <> current_user_id()
      and not exists (select from project_members m
                      where (m.org_id, m.project_id, m.user_id) = (current_org_id(), project, p.id))
$$;

create function make_creator_admin() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into project_members (org_id, project_id, user_id, role)
    select org_id, id, created_by, 'admin' from new_rows;
    return null;
end $$;

-- A super admin may be on a project without being a member of its organization.
create function is_at_work(person uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return is_active_member(current_org_id(), person)
    or exists (select from users where id = person and is_super_admin and is_active);

-- It runs with its caller's rights, and an admin sees every member.
create function has_other_project_admin(project uuid, person uuid) returns boolean language sql
return exists (select from project_members
               where (org_id, project_id, role) = (current_org_id(), project, 'admin')
                 and user_id <> person and is_at_work(user_id));

-- Locks the project, so that of two admins who leave at once, the second finds that they are the last.
create function keep_a_project_admin() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform from projects where (org_id, id) = (old.org_id, old.project_id) for no key update;
    -- Not found: the project itself is being deleted.
    if found and new.role is distinct from 'admin'
       and not has_other_project_admin(old.project_id, old.user_id) then
        perform refuse(403, '${LAST_ADMIN}');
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

create function projects_run_only_by(person uuid) returns setof uuid
language sql security definer set search_path = public, pg_temp as $$
    select project_id from project_members
    where (org_id, user_id, role) = (current_org_id(), person, 'admin')
      and (select has_permission('people.manage'))
      and not has_other_project_admin(project_id, person)
$$;

create trigger make_creator_admin after insert on projects referencing new table as new_rows
execute function make_creator_admin();
create trigger keep_an_admin before update or delete on project_members
for each row when (old.role = 'admin') execute function keep_a_project_admin();
create trigger check_promotion before update on project_members
for each row when (row_security_active('project_members'::regclass)) execute function check_own_promotion();
create trigger stamp before update on project_members for each row execute function stamp_update();

call audit_table('project_members', 'projects.administer', 'project_id, user_id');

alter table project_members enable row level security;

grant select, delete, insert (project_id, user_id, role), update (role) on project_members to vantage_app;

-- An admin changes anyone. `projects.assign` reaches other people in its scope, and never an admin.
create function can_change_project_member(project uuid, person uuid, role project_role) returns boolean
language sql stable
return can_manage_project_members(project)
    and (has_project_role(project, 'admin')
         or (role < 'admin' and person <> current_user_id()
             and effective_scope('projects.assign')
                 >= person_distance(person, current_user_id(), my_report_ids())));

create policy read on project_members for select using (
    org_id = (select current_org_id()) and (select in_organization() and is_area_on('projects'))
    and (user_id = (select current_user_id()) or (select has_permission('projects.administer'))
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
    org_id = (select current_org_id()) and (select in_organization() and is_area_on('projects'))
    and (user_id = (select current_user_id()) and not (select is_cut_token())
         or can_change_project_member(project_id, user_id, role)));

-- Notices.

create function notice_project_member() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(new.org_id, array[new.user_id], 'projects', new.project_id, 'assigned');
    return null;
end $$;

create trigger notice after insert on project_members for each row execute function notice_project_member();

-- A role opens the project, so gaining or losing one changes a person's copy.
call track_changes('project_members', 'user_id', part_of => 'projects', id => 'project_id');

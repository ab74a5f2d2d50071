-- Tasks and their comments.

create type task_status as enum ('todo', 'in_progress', 'blocked', 'done');
create type task_priority as enum ('low', 'normal', 'high', 'urgent');

create table tasks (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    title text not null check (length(title) between 1 and 200),
    description text check (length(description) <= 5000),
    project_id uuid,
    -- The script that it is the review of. It then goes to whoever the script is assigned to.
    script_id uuid,
    assignee_id uuid not null default current_user_id(),
    priority task_priority not null default 'normal',
    status task_status not null default 'todo',
    due_date date,
    done_at timestamptz,
    created_by uuid default current_user_id() references users,
    created_at timestamptz not null default now(),
    updated_by uuid references users,
    updated_at timestamptz,
    deleted_by uuid references users,
    deleted_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (org_id, assignee_id) references memberships,
    -- A project's admin may delete the project, but has no say over its tasks.
    foreign key (org_id, project_id) references projects on delete set null (project_id)
);
create index on tasks (org_id, assignee_id);
create index on tasks (org_id, project_id);
-- What is open stays small while history grows.
create index tasks_open_by_assignee on tasks (org_id, assignee_id) where status <> 'done' and deleted_at is null;
create index tasks_open_by_project on tasks (org_id, project_id) where status <> 'done' and deleted_at is null;
create index tasks_open_by_date on tasks (org_id, coalesce(due_date, 'infinity'), id) where status <> 'done' and deleted_at is null;
create index tasks_by_completion on tasks (org_id, done_at) where done_at is not null;
create index tasks_deleted on tasks (org_id, id) where deleted_at is not null;

create table task_comments (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    task_id uuid not null,
    body text not null check (length(body) between 1 and 5000),
    author_id uuid not null default current_user_id() references users,
    created_at timestamptz not null default now(),
    primary key (org_id, id),
    foreign key (org_id, task_id) references tasks
);
create index on task_comments (org_id, task_id);

-- The projects that I or a direct report own.
create function my_team_project_ids() returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return array(select id from projects where org_id = current_org_id()
                   and owner_id = any ((select my_report_ids() || current_user_id())::uuid[]));
end $$;

create function task_distance(assignee uuid, project uuid, me uuid, my_reports uuid[], team_projects uuid[])
returns scope language sql immutable
return case when assignee = me then 'own'::scope
            when assignee = any (my_reports) or project = any (team_projects) then 'team' else 'all' end;

-- For one task, or one that is yet to be written.
create function task_distance(assignee uuid, project uuid) returns scope language sql stable
return task_distance(assignee, project, current_user_id(), my_report_ids(), my_team_project_ids());

create view tasks_here with (security_invoker) as
select *, task_distance(assignee_id, project_id, (select current_user_id()), (select my_report_ids()),
                        (select my_team_project_ids())) as distance
from tasks where org_id = (select current_org_id());

create view live_tasks with (security_invoker) as select * from tasks_here where deleted_at is null;

create function distance_of_task(task uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select distance from tasks_here where id = task);

-- For whoever is about to deactivate this person.
create function count_open_tasks_of(person uuid) returns bigint
language sql stable security definer set search_path = public, pg_temp
return (select count(*) from tasks where (org_id, assignee_id) = (current_org_id(), person)
          and status <> 'done' and deleted_at is null and script_id is null and holds('people.manage'));

-- Three permissions each change their own columns, and a policy can't see which columns changed.
create function check_task_change() returns trigger language plpgsql as $$
declare
    farthest constant scope := greatest(task_distance(old.assignee_id, old.project_id),
                                        task_distance(new.assignee_id, new.project_id));
    is_edited constant boolean :=
        (new.title, new.description, new.project_id, new.priority, new.status, new.due_date)
        is distinct from (old.title, old.description, old.project_id, old.priority, old.status, old.due_date);
begin
    if old.deleted_at is not null and (is_edited or new.assignee_id <> old.assignee_id) then
        perform refuse(403, 'Restore this task before changing it.');
    elsif is_edited and is_wider(farthest, reach_of('tasks.edit')) then
        perform refuse(403, 'You may not edit this task.');
    elsif new.project_id is distinct from old.project_id and new.project_id is not null
          and not can_see_project(new.project_id) then
        perform refuse(404, 'There is no such project.');
    elsif new.assignee_id <> old.assignee_id and (old.script_id is not null or is_wider(farthest, reach_of('tasks.assign'))
          or not exists (select from people_in_reach('tasks.assign') where id = new.assignee_id)) then
        perform refuse(403, 'You may not assign this task to that person.');
    elsif new.deleted_at is distinct from old.deleted_at
          and (old.script_id is not null or is_wider(farthest, reach_of('tasks.delete'))) then
        perform refuse(403, 'You may not delete or restore this task.');
    end if;
    return new;
end $$;

create function stamp_completion() returns trigger language plpgsql as $$
begin
    new.done_at := case when new.status = 'done' then coalesce(new.done_at, now()) end;
    return new;
end $$;

-- A soft delete's time and attribution are the database's, whatever the statement says.
create function stamp_deletion() returns trigger language plpgsql as $$
begin
    new.deleted_by := case when new.deleted_at is not null then coalesce(old.deleted_by, current_user_id()) end;
    new.deleted_at := case when new.deleted_at is not null then coalesce(old.deleted_at, now()) end;
    return new;
end $$;

create trigger check_change before update on tasks
for each row when (row_security_active('tasks'::regclass)) execute function check_task_change();
create trigger stamp before update on tasks for each row execute function stamp_update();
create trigger stamp_completion before insert or update of status on tasks for each row execute function stamp_completion();
create trigger stamp_deletion before update of deleted_at on tasks for each row execute function stamp_deletion();
call audit_table('tasks', 'tasks.view');
call audit_table('task_comments', 'tasks.view');

alter table tasks enable row level security;
alter table task_comments enable row level security;

grant select on tasks_here, live_tasks to vantage_app;
grant select, insert (title, description, project_id, assignee_id, priority, status, due_date),
    update (title, description, project_id, assignee_id, priority, status, due_date, deleted_at) on tasks to vantage_app;
grant select, insert (task_id, body) on task_comments to vantage_app;

-- A deleted task is there only for those who may restore it.
create policy read on tasks for select using (
    org_id = (select current_org_id())
    and case when deleted_at is null then (select scope_of('tasks.view')) else (select reach_of('tasks.delete')) end
        >= task_distance(assignee_id, project_id, (select current_user_id()), (select my_report_ids()),
                         (select my_team_project_ids())));

create policy add on tasks for insert with check (
    org_id = (select current_org_id()) and assignee_id in (select id from people_in_reach('tasks.create'))
    and (project_id is null or can_see_project(project_id)));

create policy change on tasks for update using (
    org_id = (select current_org_id())
    and case when deleted_at is null
             then (select greatest(reach_of('tasks.edit'), reach_of('tasks.assign'), reach_of('tasks.delete')))
             else (select reach_of('tasks.delete')) end
        >= task_distance(assignee_id, project_id, (select current_user_id()), (select my_report_ids()),
                         (select my_team_project_ids())));

create policy read on task_comments for select using (
    org_id = (select current_org_id())
    and (select true from tasks t where (t.org_id, t.id) = (task_comments.org_id, task_id)));

create policy add on task_comments for insert with check (
    org_id = (select current_org_id())
    and (select reach_of('tasks.edit')) >= (select distance from tasks_here t where t.id = task_id and t.deleted_at is null));

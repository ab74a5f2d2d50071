-- Tasks and their comments: who may see, edit, assign and delete them, and who is told.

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
          and status <> 'done' and deleted_at is null and script_id is null
          and has_permission('people.manage'));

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
        perform refuse(403, '${RESTORE_FIRST}');
    elsif is_edited and is_wider(farthest, effective_scope('tasks.edit')) then
        perform refuse(403, 'You may not edit this task.');
    elsif new.project_id is distinct from old.project_id and new.project_id is not null
          and not can_see_project(new.project_id) then
        perform refuse(404, 'There is no such project.');
    elsif new.assignee_id <> old.assignee_id
          and (old.script_id is not null
               or is_wider(farthest, effective_scope('tasks.assign'))
               or not exists (select from people_in_reach('tasks.assign') where id = new.assignee_id)) then
        perform refuse(403, 'You may not assign this task to that person.');
    elsif new.deleted_at is distinct from old.deleted_at
          and (old.script_id is not null or is_wider(farthest, effective_scope('tasks.delete'))) then
        perform refuse(403, '${MAY_NOT_DELETE}');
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
    new.deleted_by :=
        case when new.deleted_at is not null then coalesce(old.deleted_by, current_user_id()) end;
    new.deleted_at := case when new.deleted_at is not null then coalesce(old.deleted_at, now()) end;
    return new;
end $$;

create trigger check_change before update on tasks
for each row when (row_security_active('tasks'::regclass)) execute function check_task_change();
create trigger stamp before update on tasks for each row execute function stamp_update();
create trigger stamp_completion before insert or update of status on tasks
for each row execute function stamp_completion();
create trigger stamp_deletion before update of deleted_at on tasks
for each row execute function stamp_deletion();

call audit_table('tasks', 'tasks.view');
call audit_table('task_comments', 'tasks.view');

alter table tasks enable row level security;
alter table task_comments enable row level security;

grant select on tasks_here, live_tasks to vantage_app;
grant select, insert (title, description, project_id, assignee_id, priority, status, due_date),
    update (title, description, project_id, assignee_id, priority, status, due_date, deleted_at)
    on tasks to vantage_app;
grant select, insert (task_id, body) on task_comments to vantage_app;

-- A deleted task is there only for those who may restore it.
create policy read on tasks for select using (
    org_id = (select current_org_id())
    and case when deleted_at is null then (select granted_scope('tasks.view'))
             else (select effective_scope('tasks.delete')) end
        >= task_distance(assignee_id, project_id, (select current_user_id()), (select my_report_ids()),
                         (select my_team_project_ids())));

create policy add on tasks for insert with check (
    org_id = (select current_org_id()) and assignee_id in (select id from people_in_reach('tasks.create'))
    and (project_id is null or can_see_project(project_id)));

create policy change on tasks for update using (
    org_id = (select current_org_id())
    and case when deleted_at is null
             then (select greatest(effective_scope('tasks.edit'), effective_scope('tasks.assign'),
                                   effective_scope('tasks.delete')))
             else (select effective_scope('tasks.delete')) end
        >= task_distance(assignee_id, project_id, (select current_user_id()), (select my_report_ids()),
                         (select my_team_project_ids())));

create policy read on task_comments for select using (
    org_id = (select current_org_id())
    and (select true from tasks t where (t.org_id, t.id) = (task_comments.org_id, task_id)));

create policy add on task_comments for insert with check (
    org_id = (select current_org_id())
    and (select effective_scope('tasks.edit'))
        >= (select distance from tasks_here t where t.id = task_id and t.deleted_at is null));

-- Notices.

create function task_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select concat_ws(': ', title, script_title(script_id)) from live_tasks
            where id = wanted and (select granted_scope('tasks.view')) >= distance);
end $$;

-- A comment goes to the task's assignee and creator, and to whoever has commented before.
create function notice_task_comment() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(org_id,
                   array[assignee_id, created_by]
                       || array(select author_id from task_comments c
                                where (c.org_id, c.task_id) = (t.org_id, t.id)),
                   'tasks', id, 'commented')
    from tasks t where (org_id, id) = (new.org_id, new.task_id);
    return null;
end $$;

-- A script's own notice stands for its review task.
create trigger notice after insert or update of assignee_id, status on tasks for each row
when (new.script_id is null) execute function notice_assignment('todo', 'in_progress', 'blocked');
create trigger notice after insert on task_comments for each row execute function notice_task_comment();

-- Whoever set the task is told when it is done or blocked: its creator, and who gave it to its assignee.
create function notice_task_status() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform settle_notices(new.org_id, new.id, 'done'), settle_notices(new.org_id, new.id, 'blocked');
    if new.status in ('done', 'blocked') then
        perform notify(new.org_id,
                       new.created_by || array(select actor_id from notices
                                               where (org_id, row_id, event, user_id)
                                                   = (new.org_id, new.id, 'assigned', new.assignee_id)),
                       'tasks', new.id, new.status::text::notice_event);
    end if;
    return null;
end $$;

create trigger notice_status after update of status on tasks for each row
when (new.script_id is null and old.status <> new.status) execute function notice_task_status();

-- For the nav.
create function count_my_tasks_due() returns bigint language plpgsql stable as $$
begin
    return (select count(*) from (
        select from tasks
        where (org_id, assignee_id) = (current_org_id(), current_user_id())
          and status <> 'done' and deleted_at is null and due_date <= (select today_here())
        limit 10) due);
end $$;

call track_changes('tasks', 'assignee_id',
                   'manager_of(org_id, assignee_id),
                    (select owner_id from projects p where (p.org_id, p.id) = (r.org_id, r.project_id)),
                    (select manager_of(org_id, owner_id) from projects p where (p.org_id, p.id) = (r.org_id, r.project_id))');

-- Linking entries to projects.

grant insert (project_id), update (project_id) on entries to vantage_app;

-- Whoever sees a row that names a project sees its customer's name too.
create function customer_of_project(project uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select customer_name(customer_id) from projects where (org_id, id) = (current_org_id(), project));
end $$;

-- Once for each project of a statement, since an import may link many thousands of entries to a few.
create function check_linked_projects() returns trigger language plpgsql as $$
declare
    linked uuid[];
begin
    if tg_op = 'INSERT' then
        linked := array(select distinct project_id from new_rows where project_id is not null);
    else
        linked := array(select distinct project_id from (
            select id, project_id from new_rows where project_id is not null
            except select id, project_id from old_rows) changed);
    end if;
    if exists (select from unnest(linked) project where not can_see_project(project)) then
        perform refuse(404, 'There is no such project.');
    end if;
    return null;
end $$;

create function forget_task_of_entry() returns trigger language plpgsql as $$
begin
    new.task_id := null;
    return new;
end $$;

create trigger check_new_links after insert on entries referencing new table as new_rows
when (row_security_active('entries'::regclass)) execute function check_linked_projects();
create trigger check_changed_links after update on entries referencing old table as old_rows new table as new_rows
when (row_security_active('entries'::regclass)) execute function check_linked_projects();
-- Time that moves to another project was not spent on this one's task.
create trigger forget_task before update of project_id on entries for each row
when (old.task_id is not null and old.project_id <> new.project_id) execute function forget_task_of_entry();

call audit_table('project_links', 'entries.view');

alter table project_links enable row level security;

grant select, insert (client, project, project_id), update (project_id) on project_links to vantage_app;

create policy mine on project_links
using ((org_id, user_id) = ((select current_org_id()), (select current_user_id()))
       and (select has_permission('imports.manage') or has_permission('entries.edit')))
with check ((org_id, user_id) = ((select current_org_id()), (select current_user_id()))
            and (select has_permission('imports.manage') or has_permission('entries.edit'))
            and (project_id is null or can_see_project(project_id)));

-- The rows of my upload that fall on a day on which their person has logged time here. `members` and `emails`
-- describe the file's people. It tells of weeks that are not approved only to someone who approves them.
create function rows_on_logged_days(upload uuid, members uuid[], emails text[])
returns table (number integer, person text)
language sql stable security definer set search_path = public, pg_temp as $$
    with people as materialized (
        select place, coalesce((select user_id from team_members where (org_id, id) = (current_org_id(), member)),
                               (select id from users u where u.email = p.email)) as user_id
        from unnest(members, emails) with ordinality p (member, email, place)
        where exists (select from uploads where (org_id, id, uploaded_by) = (current_org_id(), upload, current_user_id()))
          and has_permission('imports.manage')
    ), loggers as materialized (
        select *, greatest('own', granted_scope('time.approve')) >= distance_of_person(user_id) as is_in_reach
        from people p where exists (select from time_logs l where (l.org_id, l.user_id) = (current_org_id(), p.user_id))
    )
    select r.number, display_name(p.user_id)
    from upload_rows r join loggers p on p.place = r.person
    where (r.org_id, r.upload_id) = (current_org_id(), upload)
      and exists (select from time_logs l
                  where (l.org_id, l.user_id, l.date) = (r.org_id, p.user_id, r.date)
                    and (is_in_reach or exists (
                        select from entries_here e
                        where e.timesheet_id = l.timesheet_id and granted_scope('entries.view') >= distance)))
$$;

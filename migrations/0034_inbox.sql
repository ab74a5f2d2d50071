-- The inbox. A notice holds no text: it points at a row, which is looked up as its reader each time.

create type notice_event as enum ('assigned', 'handed', 'commented', 'submitted', 'approved', 'rejected', 'changes_requested');

alter table memberships add wants_mail boolean not null default false;

-- Triggers write it, so it is not audited: the change that caused a notice is.
create table notices (
    org_id uuid not null,
    id uuid not null default new_id(),
    user_id uuid not null,
    -- A table, and one of its rows. The notice of a row that is gone shows nowhere, until it is swept.
    subject text not null,
    row_id uuid not null,
    event notice_event not null,
    actor_id uuid not null references users,
    at timestamptz not null default clock_timestamp(),
    read_at timestamptz,
    -- What it asked for has been done, or is someone else's to do now.
    is_settled boolean not null default false,
    is_waiting boolean generated always as (read_at is null and not is_settled) stored,
    is_to_mail boolean not null default false,
    primary key (org_id, id),
    unique (org_id, row_id, event, user_id),
    foreign key (org_id, user_id) references memberships
);
create index on notices (org_id, user_id, at, id);
create index notices_waiting on notices (org_id, user_id, at, id) where is_waiting;
create index notices_to_mail on notices (at) where is_to_mail;

-- What the row is called, or null if I may not see it. The policy, the count and the mail all go by this.
create function notice_title(subject text, wanted uuid) returns text
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    case subject
    when 'tasks' then
        return (select concat_ws(': ', title, script_title(script_id)) from live_tasks
                where id = wanted and (select scope_of('tasks.view')) >= distance);
    when 'calls' then
        return (select contact from live_calls where id = wanted and (select scope_of('calls.view')) >= distance);
    when 'entries' then
        return (select coalesce(left(description, 200), 'No description') from entries_here
                where id = wanted and (select scope_of('entries.view')) >= distance);
    when 'attendance_corrections' then
        return (select left(reason, 200) from attendance_corrections_here
                where id = wanted and (select scope_of('attendance.view')) >= distance);
    when 'proformas' then
        return (select 'PJO-' || number || ' · ' || left(description, 200) from proformas
                where (org_id, id) = (current_org_id(), wanted) and (select holds('proformas.view')));
    when 'projects' then
        return case when can_see_project(wanted) then project_name(wanted) end;
    when 'scripts' then
        return script_title(wanted);
    end case;
end $$;

-- What follows the actor's name, and where the row is. It is here because the page and the mail both need it.
create function notice_wording(subject text, event notice_event, row_id uuid, out deed text, out path text)
language sql immutable as $$
    select case event when 'assigned' then case subject when 'projects' then 'added you to ' else 'assigned you ' end
                      when 'handed' then 'made you the owner of '
                      when 'commented' then 'commented on '
                      when 'submitted' then case subject when 'scripts' then 'needs a reviewer for '
                                                         else 'asked you to approve ' end
                      when 'changes_requested' then 'asked for changes to '
                      else event || ' ' end || noun,
           replace(address, '*', row_id::text)
    from (values ('tasks', 'a task', '/tasks/*'),
                 ('calls', 'a call', '/calls/*'),
                 ('entries', 'a time entry', '/entries/*'),
                 ('attendance_corrections', 'an attendance correction', '/attendance/corrections'),
                 ('proformas', 'a proforma', '/proforma-jo/*'),
                 ('projects', 'a project', '/projects/*'),
                 ('scripts', 'a script', '/scripts/*')) subjects (name, noun, address)
    where name = subject
$$;

create view my_notices with (security_invoker) as
select id, at, is_waiting, is_settled, coalesce(display_name(actor_id), '') as actor, deed, path, title
from notices, notice_wording(subject, event, row_id), notice_title(subject, row_id) title
where (org_id, user_id) = ((select current_org_id()), (select current_user_id())) and title is not null;

-- For the nav, which says "9+" from ten on. Every request asks, and each notice costs a look at its row, so
-- it looks at the newest fifty at most.
create function count_waiting_notices() returns bigint language plpgsql stable as $$
begin
    return (select count(*) from (
        select from (select subject, row_id from notices
                     where (org_id, user_id) = (current_org_id(), current_user_id()) and is_waiting
                     order by at desc limit 50) newest
        where notice_title(subject, row_id) is not null limit 10) waiting);
end $$;

alter table notices enable row level security;
grant select on notices, my_notices to vantage_app;

create policy read on notices for select using (
    (org_id, user_id) = ((select current_org_id()), (select current_user_id())) and notice_title(subject, row_id) is not null);

-- One of mine, or all of them up to a time. A view marks nothing.
create function mark_notices_read(notice uuid, up_to timestamptz) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    marked bigint;
begin
    -- Those out of sight go too, but the record must not tell how many there were.
    with seen as (
        update notices set read_at = now()
        where (org_id, user_id) = (current_org_id(), current_user_id()) and is_waiting and (id = notice or at <= up_to)
          and current_view_id() is null
        returning subject, row_id)
    select count(notice_title(subject, row_id)) into marked from seen;
    if marked > 0 then
        insert into audit_log (action, subject, after) values ('notices_read', 'notices', jsonb_build_object('rows', marked));
    end if;
end $$;

create function set_wants_mail(wanted boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update memberships set wants_mail = wanted
    where (org_id, user_id) = (current_org_id(), current_user_id()) and is_active_member(org_id, user_id);
    if not found then
        perform refuse(403, 'Only a member of this organization gets notices.');
    end if;
end $$;

-- Nobody is told of their own doing. The same thing again brings its notice back to the top.
-- Like `settle_notices`, it runs with its caller's rights, so only triggers can use it.
create function notify(org uuid, people uuid[], about text, wanted uuid, happened notice_event,
                       actor uuid default current_user_id()) returns void
language sql as $$
    insert into notices (org_id, user_id, subject, row_id, event, actor_id, is_to_mail)
    select org, user_id, about, wanted, happened, actor, wants_mail from memberships
    where org_id = org and user_id = any (people) and user_id <> actor and is_active
    -- One order for everyone, so that two at once can't deadlock.
    order by user_id
    on conflict (org_id, row_id, event, user_id) do update
    set actor_id = excluded.actor_id, at = excluded.at, is_to_mail = excluded.is_to_mail, read_at = null, is_settled = false
$$;

create function settle_notices(org uuid, wanted uuid, asked notice_event) returns void language sql as $$
    update notices set is_settled = true where (org_id, row_id, event) = (org, wanted, asked) and not is_settled
$$;

-- Tasks, calls and scripts. Its arguments are the statuses in which the assignee has something to do.
create function notice_assignment() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    was_open constant boolean := old.status::text = any (tg_argv);
    is_open constant boolean := new.status::text = any (tg_argv);
begin
    if (old.assignee_id, was_open) is distinct from (new.assignee_id, is_open) then
        perform settle_notices(new.org_id, new.id, 'assigned') where was_open;
        perform notify(new.org_id, array[new.assignee_id], tg_table_name, new.id, 'assigned') where is_open;
    end if;
    return null;
end $$;

create function notice_project_member() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(new.org_id, array[new.user_id], 'projects', new.project_id, 'assigned');
    return null;
end $$;

create function notice_project_owner() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.owner_id is distinct from old.owner_id then
        perform settle_notices(new.org_id, new.id, 'handed');
        perform notify(new.org_id, array[new.owner_id], 'projects', new.id, 'handed');
    end if;
    return null;
end $$;

-- A comment goes to those whose row it is, and to whoever has commented before.
create function notice_task_comment() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(org_id, array[assignee_id, created_by]
                   || array(select author_id from task_comments c where (c.org_id, c.task_id) = (t.org_id, t.id)),
                   'tasks', id, 'commented')
    from tasks t where (org_id, id) = (new.org_id, new.task_id);
    return null;
end $$;

create function notice_entry_comment() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(e.org_id, array[m.user_id, t.owner_id]
                   || array(select author_id from entry_comments c where (c.org_id, c.entry_id) = (e.org_id, e.id)),
                   'entries', e.id, 'commented')
    from entries e join team_members m on (m.org_id, m.id) = (e.org_id, e.member_id)
    join teams t on (t.org_id, t.id) = (e.org_id, e.team_id)
    where (e.org_id, e.id) = (new.org_id, new.entry_id);
    return null;
end $$;

-- A correction goes to the person's manager if they may decide it, and otherwise to whoever may decide anyone's.
create function correction_approvers(person uuid) returns uuid[] language sql stable as $$
    with approvers as (
        select id, (select min(scope) from grants_of(current_org_id(), id, chain)) as reach
        from holders_of('attendance.approve'), permissions where key = 'attendance.approve')
    select coalesce((select array[id] from approvers join memberships on (org_id, user_id, reports_to) = (current_org_id(), person, id)
                     where reach >= 'team'),
                    array(select id from approvers where reach = 'all'))
$$;

create function notice_correction() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.status = 'pending' then
        perform notify(new.org_id, correction_approvers(new.user_id), tg_table_name, new.id, 'submitted');
    else
        perform settle_notices(new.org_id, new.id, 'submitted');
        perform notify(new.org_id, array[new.user_id], tg_table_name, new.id, new.status::text::notice_event)
        where new.status <> 'withdrawn';
    end if;
    return null;
end $$;

-- A waiting correction would otherwise stay with a manager who is gone.
create function notice_new_approver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(c.org_id, array(select unnest(correction_approvers(c.user_id))
                                   except select user_id from notices n where (n.org_id, row_id, event) = (c.org_id, c.id, 'submitted')),
                   'attendance_corrections', c.id, 'submitted', c.user_id)
    from attendance_corrections c join memberships m using (org_id, user_id)
    where c.org_id = new.org_id and c.org_id = current_org_id() and c.status = 'pending' and new.user_id in (m.user_id, m.reports_to);
    return null;
end $$;

-- A decision goes to whoever drafted the proforma, and whoever submitted it.
create function notice_proforma() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.status = 'pending' then
        perform notify(new.org_id, array(select id from holders_of('proformas.approve')), tg_table_name, new.id, 'submitted');
    elsif old.status = 'pending' then
        perform settle_notices(new.org_id, new.id, 'submitted');
        perform notify(new.org_id, array[new.created_by, old.updated_by], tg_table_name, new.id, new.status::text::notice_event)
        where new.status <> 'draft';
    end if;
    return null;
end $$;

-- A script that comes with no reviewer goes to whoever may give it one.
create function notice_unassigned_script() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.assignee_id is not null or new.status <> 'draft' then
        perform settle_notices(new.org_id, new.id, 'submitted');
    elsif old.status is distinct from 'draft' then
        perform notify(new.org_id, array(select id from holders_of('scripts.assign')), 'scripts', new.id, 'submitted')
        where not holds('scripts.assign');
    end if;
    return null;
end $$;

create function notice_script_decision() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(s.org_id, array[s.created_by, v.uploaded_by], 'scripts', s.id, new.status::text::notice_event)
    from scripts s join script_versions v on (v.org_id, v.script_id, v.number) = (s.org_id, s.id, new.number)
    where (s.org_id, s.id) = (new.org_id, new.script_id);
    return null;
end $$;

-- A script's own notice stands for its review task.
create trigger notice after insert or update of assignee_id, status on tasks for each row
when (new.script_id is null) execute function notice_assignment('todo', 'in_progress', 'blocked');
create trigger notice after insert or update of assignee_id, status on calls for each row
execute function notice_assignment('scheduled');
create trigger notice after insert or update on scripts for each row execute function notice_assignment('in_review');
create trigger notice_unassigned after insert or update on scripts for each row execute function notice_unassigned_script();
create trigger notice after insert on project_members for each row execute function notice_project_member();
create trigger notice after insert or update of owner_id on projects for each row execute function notice_project_owner();
create trigger notice after insert on task_comments for each row execute function notice_task_comment();
create trigger notice after insert on entry_comments for each row execute function notice_entry_comment();
create trigger notice after insert or update of status on attendance_corrections for each row execute function notice_correction();
create trigger notice after update on memberships for each row
when (old.reports_to is distinct from new.reports_to or old.is_active <> new.is_active) execute function notice_new_approver();
create trigger notice after update on proformas for each row when (old.status <> new.status) execute function notice_proforma();
create trigger notice after insert on script_decisions for each row
when (new.status in ('approved', 'rejected', 'changes_requested')) execute function notice_script_decision();

-- One mail a person, for what they have left unread for five minutes and whatever has come since.
create function queue_notice_mail() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    with due as (
        update notices set is_to_mail = false
        where (org_id, id) in (
            select org_id, id from notices where is_to_mail and (org_id, user_id) in (
                select org_id, user_id from notices where is_to_mail and at < now() - interval '5 minutes')
            for update skip locked)
        returning org_id, user_id, id, is_waiting)
    insert into outbox (recipient, body)
    select u.email, jsonb_build_object('kind', 'notices', 'org_id', org_id, 'user_id', u.id, 'ids', jsonb_agg(due.id))
    from due join users u on u.id = user_id where is_waiting group by org_id, u.id;
end $$;

-- `claim_mail` writes the letter as its reader, at each attempt to send it.
create function notice_letter(queued jsonb) returns jsonb language plpgsql as $$
declare
    letter jsonb;
begin
    perform require_no_identity();
    perform act_as((queued ->> 'user_id')::uuid, (queued ->> 'org_id')::uuid);
    letter := jsonb_build_object(
        'kind', 'notices', 'organization', (select name from organizations where id = current_org_id()),
        'notices', (select coalesce(jsonb_agg(n order by at), '[]') from my_notices n
                    where is_waiting and id in (select value::uuid from jsonb_array_elements_text(queued -> 'ids'))
                      and (select wants_mail from memberships where (org_id, user_id) = (current_org_id(), current_user_id()))));
    perform act_as(null, null);
    return letter;
end $$;

create function sweep_notices() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from notices where at < now() - interval '90 days';
end $$;

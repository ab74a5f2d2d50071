-- Every manager of the sample owns five projects.
insert into projects (name, owner_id, created_by)
select t.name || ' project ' || n, t.owner_id, t.owner_id from teams t, generate_series(1, 5) n
where t.org_id = current_org_id() and t.name like 'Team %'
  and not exists (select from projects p where (p.org_id, p.owner_id) = (t.org_id, t.owner_id));

-- One task for every ten entries: one a week for everyone. The latest eight weeks are still open.
with people as (
    select row_number() over (order by user_id) - 1 as number, count(*) over () as total, user_id,
           array(select id from projects p
                 where (p.org_id, p.owner_id) = (m.org_id, coalesce(m.reports_to, m.user_id))) as projects
    from memberships m where org_id = current_org_id()
)
insert into tasks (id, created_at, title, project_id, assignee_id, status, priority, due_date, done_at)
select new_id(at), at, w.description, projects[1 + n % 6], user_id,
       case when weeks < 8 then (enum_range(null::task_status))[1 + n % 7 % 4] else 'done' end,
       (enum_range(null::task_priority))[1 + n % 5 % 4], at::date + 30, at + interval '3 days'
from generate_series((select count(*) from tasks where org_id = current_org_id()),
                     (select count(*) from entries where org_id = current_org_id()) / 10 - 1) n
join people on people.number = n % (select max(total) from people)
join demo_work w on w.number = n % 11,
lateral (select n / total as weeks, now() - (n / total * 7 + 4) * interval '1 day' as at) made;

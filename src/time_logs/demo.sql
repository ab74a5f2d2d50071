-- Logs the working days of the week that is `ago` weeks back, up to yesterday.
create function pg_temp.log_week(account text, ago integer, project text, about text, hours numeric)
returns void language sql as $$
    select pg_temp.be(account);
    insert into time_logs (date, seconds, project_id, description, billable)
    select day, hours * 3600 + pg_temp.pick(account || project || later, 3) * 900, p.id, about,
           p.customer_id is not null
    from generate_series(0, 4) later, lateral (select week_start(current_date) - 7 * ago + later as day) d
    left join projects p on p.id = pg_temp.project(project)
    where day < current_date and day not in (select date from holidays where org_id = current_org_id());
$$;

select pg_temp.log_week('member', ago, 'Library annex', 'Permit drawings', 5),
       pg_temp.log_week('member', ago, 'Drawing standards', 'Title blocks', 2.5)
from generate_series(0, 1) ago;
select submit_week(current_date - 7);

select pg_temp.log_week('executive', 1, 'Studio B acoustics', 'Absorber layout', 7.5);
select submit_week(current_date - 7);
insert into timers (started_at, project_id, description, billable)
values (date_trunc('second', greatest(now() - interval '25 min', current_date::timestamp at time zone 'UTC')),
        pg_temp.project('Studio B acoustics'), 'Call with the sound engineer', true);

select pg_temp.log_week('ops', 1, 'Warehouse refit', 'Site supervision', 7.5);
select submit_week(current_date - 7);

select pg_temp.log_week('adi', 1, 'Library annex', 'Reviews and client meetings', 7);
select submit_week(current_date - 7);

select pg_temp.log_week('finance', 1, 'Office move', 'Comparing the leases', 3);
select submit_week(current_date - 7);
select pg_temp.be('admin');
select settle_week(id, 'rejected', 'The month-end work is missing.') from timesheets
where user_id = pg_temp.person('finance');

select pg_temp.log_week('outsider', 1, 'Ridge boundary', 'Setting the markers', 7.5);

-- Fatima and Oscar still owe last week.
insert into week_reminders (org_id, user_id, first_day)
select org_id, user_id, week_start(current_date) - 7 from memberships
where user_id in (pg_temp.person('finance'), pg_temp.person('outsider'));

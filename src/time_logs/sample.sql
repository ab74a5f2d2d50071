-- One log for every five entries. Everyone has one a working day, in approved weeks that end before last week.
do $$
declare
    org constant uuid := current_org_id();
    me constant uuid := current_user_id();
    people constant integer := (select count(*) from memberships where org_id = org);
    weeks constant integer := (select count(*) from entries where org_id = org) / 25 / people + 1;
begin
    perform act_as(null, org);
    with added as (
        insert into timesheets (id, user_id, first_day, last_day, seconds, status, is_unreviewed)
        select new_id(since + 5), user_id, since, since + 6, 5 * 27000, 'approved', true
        from memberships m, generate_series(2, weeks + 1) ago, lateral (select week_start(current_date) - 7 * ago) w (since)
        where m.org_id = org and since >= '1970-01-01'
          and not exists (select from time_logs l
                          where (l.org_id, l.user_id) = (org, m.user_id) and date between since and since + 6)
        returning id, user_id, first_day)
    insert into time_logs (id, user_id, date, seconds, description, timesheet_id)
    select new_id(first_day + later), user_id, first_day + later, 27000, 'Project work', id
    from added, generate_series(0, 4) later;
    perform act_as(me, org);
end $$;

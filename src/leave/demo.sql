select pg_temp.be('admin');
update leave_kinds set yearly_days = 25, carry_over_days = 5 where org_id = current_org_id() and name = 'Vacation';
insert into leave_kinds (name, yearly_days) values ('Training', 5);

insert into holidays (date, name)
select make_date(extract(year from current_date)::integer + later, month, day), name
from generate_series(0, 1) later,
     (values (1, 1, 'New Year''s Day'), (5, 1, 'Labour Day'), (12, 25, 'Christmas Day')) days (month, day, name);

-- Fatima has Fridays off, and fewer days of vacation.
insert into working_hours (user_id, start_date, seconds)
values (pg_temp.person('finance'), current_date - 400, '{28800,28800,28800,28800,0,0,0}');
insert into leave_allowances (user_id, kind_id, year, days)
select pg_temp.person('finance'), id, extract(year from current_date), 20
from leave_kinds where org_id = current_org_id() and name = 'Vacation';

-- Each request starts on the Monday that is `weeks` ahead, and is long enough to hold a working day.
do $$
declare
    line record;
    request uuid;
    monday date;
begin
    for line in select * from (values
        ('executive', 'Vacation', 3, 4, null, 'adi', 'approved', null),
        ('member', 'Vacation', 3, 2, 'My sister''s wedding.', null, null, null),
        ('ops', 'Training', 2, 1, 'Working at height, the refresher.', null, null, null),
        ('ops', 'Vacation', 1, 4, null, 'manager', 'rejected', 'The warehouse is handed over that week.'),
        ('finance', 'Vacation', 1, 2, null, 'admin', 'approved', null),
        ('adi', 'Vacation', 6, 4, null, null, null, null),
        ('outsider', 'Vacation', 2, 4, null, null, null, null))
        lines (account, kind, weeks, more_days, note, decider, outcome, reply)
    loop
        perform pg_temp.be(line.account);
        monday := date_trunc('week', current_date)::date + 7 * line.weeks;
        select request_leave(id, monday, monday + line.more_days, false, false, line.note) into request
        from leave_kinds where org_id = current_org_id() and name = line.kind;
        if line.decider is not null then
            perform pg_temp.be(line.decider);
            perform settle_leave(request, line.outcome::request_status, line.reply);
        end if;
    end loop;
end $$;

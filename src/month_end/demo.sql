select pg_temp.be('owner');
select lock_month(first_day), reopen_month(first_day, 'A late timesheet from the field team.')
from cast(date_trunc('month', today_here()) - interval '2 months' as date) first_day;

-- Hours are due only from the day that someone joined, and the page opens on the month before.
alter table memberships disable trigger audit_update;
update memberships set created_at = created_at - interval '62 days';
alter table memberships enable trigger audit_update;

with account as (select id as user_id, split_part(email, '@', 1) as name from users)
select name || '_week', id from timesheets join account using (user_id)
union all (select distinct on (name) name || '_log', id from time_logs join account using (user_id) order by name, date, id)
union all select name || '_leave', id from leave_requests join account using (user_id) where status in ('pending', 'approved')
union all select name || '_hours', id from working_hours join account using (user_id)
union all select name || '_allowance', id from leave_allowances join account using (user_id)
union all (select 'holiday', id from holidays order by date limit 1)
union all
select case when o.name = 'Meridian Works' then 'vacation' else 'foreign_vacation' end, k.id
from leave_kinds k join organizations o on o.id = org_id
where k.name = 'Vacation' and o.name in ('Meridian Works', 'Northwind Surveying')

with account as (select id as user_id, split_part(email, '@', 1) as name from users)
(select distinct on (name) name || '_stretch', id from attendance a join account using (user_id)
 where ended_at is not null and not exists (select from attendance_corrections c where c.stretch_id = a.id)
 order by name, started_at desc)
union all select name || '_open_stretch', id from attendance join account using (user_id) where ended_at is null and not is_forgotten
union all select name || '_correction', id from attendance_corrections join account using (user_id) where status = 'pending'

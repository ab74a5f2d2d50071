-- One call for every twenty entries.
-- Each working day gets one for every twenty people, going back from the oldest.
select pg_temp.be('owner');

with people as (
    select array_agg(user_id order by user_id) as ids, greatest(count(*) / 20, 1)::integer as a_day
    from memberships where org_id = current_org_id() and is_active
), so_far as (
    select count(*)::integer as made, coalesce(min(scheduled_at), now())::date as oldest
    from calls where org_id = current_org_id()
), planned as (
    -- Five working days to a week, from the Friday before the oldest call.
    select 'call' || (made + n) as seed, ids,
           date_trunc('week', oldest)::date - 3 - n / a_day / 5 * 7 - n / a_day % 5 as day
    from people, so_far,
         generate_series(
             0, (select count(*)::integer / 20 from entries where org_id = current_org_id()) - made - 1) n
), timed as (
    select *, day + time '09:00' + pg_temp.pick(seed || 'at', 32) * interval '15 min' as at from planned
)
insert into calls (id, contact, phone, scheduled_at, assignee_id, purpose, status, outcome)
select new_id(at), 'Contact ' || pg_temp.pick(seed, 5000),
       '+44 20 7946 0' || to_char(pg_temp.pick(seed, 1000), 'FM000'), at,
       ids[1 + pg_temp.pick(seed || 'who', cardinality(ids))], w.project, 'done',
       (enum_range(null::call_outcome))[1 + pg_temp.pick(seed || 'outcome', 6)]
from timed join demo_work w on w.number = pg_temp.pick(seed || 'work', 11);

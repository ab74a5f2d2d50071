-- The other features' demos have made the notices. This spreads them over the last days, and marks each
-- person's older ones as read.
update notices n set at = now() - (20 + pg_temp.pick(seed, 6000)) * interval '1 min'
from (select id,
             concat(subject, event,
                    row_number() over (partition by user_id, subject, event order by is_settled, id)) as seed
      from notices) seeds
where seeds.id = n.id;
update notices n set read_at = at + interval '10 min'
where (select count(*) from notices later where (later.org_id, later.user_id) = (n.org_id, n.user_id)
         and later.is_waiting and later.at > n.at) >= 3 and event <> 'submitted';

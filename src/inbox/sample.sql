-- Of what the sample has assigned, each person has yet to read their latest two.
update notices n set read_at = now()
from (select id, row_number() over (partition by user_id order by row_id desc) as place
      from notices where org_id = current_org_id() and is_waiting) waiting
where (n.org_id, n.id) = (current_org_id(), waiting.id) and place > 2;

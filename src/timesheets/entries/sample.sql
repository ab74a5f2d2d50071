-- One entry in twenty has been corrected by its uploader. Rows added in bulk leave only a count in the log.
insert into audit_log (org_id, at, real_user_id, user_id, action, subject, row_id, needs, before, after)
select org_id, least(date + time '17:00', now()), created_by, created_by,
       'update', 'entries', id, 'entries.view',
       jsonb_build_object('seconds', seconds + 300), jsonb_build_object('seconds', seconds)
from entries e
where org_id = current_org_id() and abs(uuid_hash(id) % 20) = 0
  and not exists (select from audit_log a where (a.org_id, a.row_id) = (e.org_id, e.id))
order by date;

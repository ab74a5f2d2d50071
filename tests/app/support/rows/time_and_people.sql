with entry as (
    select e.*, m.name as person from entries e join team_members m on m.id = e.member_id order by e.date desc, e.id)
select split_part(email, '@', 1), id from users
union all select 'firm', id from organizations where name = 'Meridian Works'
union all select 'nothing', '00000000-0000-7000-8000-000000000000'
union all select lower(split_part(name, ' ', 1)) || '_team', id from teams
union all select lower(split_part(name, ' ', 1)) || '_line', id from team_members
union all (select 'mei_entry', id from entry where person = 'Mei Tanaka' and transfer_id is null limit 1)
union all (select 'studio_entry', id from entry where person = 'Priya Raman' and transfer_id is null limit 1)
union all (select 'field_entry', id from entry where person = 'Omar Haddad' and transfer_id is null limit 1)
union all (select 'foreign_entry', id from entry where person = 'Nadia Petrova' and transfer_id is null limit 1)
union all (select 'locked_entry', id from entry where person = 'Priya Raman' and transfer_id is not null limit 1)
union all (select 'studio_batch', import_id from entry where person = 'Priya Raman' and transfer_id is null limit 1)
union all (select 'field_batch', import_id from entry where person = 'Omar Haddad' and transfer_id is null limit 1)
union all (select 'locked_batch', import_id from entry where person = 'Priya Raman' and transfer_id is not null limit 1)
union all (select 'transfer', transfer_id from entry where person = 'Priya Raman' and transfer_id is not null limit 1)
union all (select 'foreign_transfer', transfer_id from entry where person = 'Nadia Petrova' and transfer_id is not null limit 1)
union all select r.name || '_role', r.id from roles r join organizations o on o.id = r.org_id where o.name = 'Meridian Works'
union all select 'foreign_role', r.id from roles r join organizations o on o.id = r.org_id
          where o.name <> 'Meridian Works' and r.name = 'member'
union all select split_part(email, '.', 1) || '_invitation', id from invitations
union all select 'adi_upload', id from uploads
union all select 'mei_comment', id from entry_comments where body like 'Was this for%'
union all select 'field_comment', id from entry_comments where body like 'Travel time%'
union all select 'admin_token', id from tokens where name like 'Nightly copy%'
union all select 'executive_request', id from access_requests where reason like 'To follow up%'
union all select covers || '_review', id from access_reviews
union all select lower(split_part(person, ' ', 1)) || '_item', id from review_items

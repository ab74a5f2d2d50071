-- The accounts of these roster lines, so that a person on two teams is one row with one figure for the hours due.
-- It names only those whose hours due I may know.
create function accounts_of_lines(members uuid[]) returns table (member_id uuid, user_id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select m.id, u.id, u.name from team_members m join users u on u.id = m.user_id
    where m.org_id = current_org_id() and m.id = any (members) and (select has_permission('entries.view'))
      and (select absence_scope()) >= person_distance(u.id, (select current_user_id()), (select my_report_ids()))
$$;

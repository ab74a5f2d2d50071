-- Teams and their rosters.
--
-- Attribution columns default to the effective user and are left out of the column grants, so a request
-- can neither forget nor forge them. Nothing may be deleted here: archiving keeps the hours.

create function find_my_team_ids() returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return array(select id from teams where org_id = current_org_id() and owner_id = current_user_id());
end $$;

create function my_team_ids() returns uuid[] language sql stable
return coalesce(remembered('vantage.teams'), remember('vantage.teams', find_my_team_ids()::text))::uuid[];

-- The roster lines that are linked to me.
create function find_my_member_ids() returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return array(select id from team_members where org_id = current_org_id() and user_id = current_user_id());
end $$;

create function my_member_ids() returns uuid[] language sql stable
return coalesce(remembered('vantage.members'),
                remember('vantage.members', find_my_member_ids()::text))::uuid[];

-- A visible entry shows the names of its person and team, and nothing more of them.
create function member_name(member uuid) returns text
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select name from team_members where org_id = current_org_id() and id = member);
end $$;

create function team_name(team uuid) returns text
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select name from teams where org_id = current_org_id() and id = team);
end $$;

-- The same names for a whole list, in one call.
create function member_names(members uuid[]) returns table (id uuid, name text)
language plpgsql stable security definer set search_path = public, pg_temp rows 50 as $$
begin
    return query
    select m.id, m.name from team_members m where m.org_id = current_org_id() and m.id = any (members);
end $$;

create function team_names(wanted uuid[]) returns table (id uuid, name text)
language plpgsql stable security definer set search_path = public, pg_temp rows 5 as $$
begin
    return query select t.id, t.name from teams t where t.org_id = current_org_id() and t.id = any (wanted);
end $$;

-- Whoever manages a team may look up this organization's active members, by display name only.
create function member_directory() returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select u.id, u.name from memberships m join users u on u.id = m.user_id
    where m.org_id = current_org_id() and m.is_active and u.is_active
      and (select has_permission('teams.manage'))
$$;

create function distance_of_team(team uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select owner_distance(owner_id, current_user_id()) from teams
        where org_id = current_org_id() and id = team);

-- For whoever is about to deactivate this person.
create function count_teams_of(person uuid) returns bigint
language sql stable security definer set search_path = public, pg_temp
return (select count(*) from teams
        where org_id = current_org_id() and owner_id = person and has_permission('people.manage'));

create function check_team_owner() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.owner_id is distinct from old.owner_id and not is_active_member(new.org_id, new.owner_id)
       and not (new.owner_id = current_user_id() and is_super_admin()) then
        perform refuse(422, '${CHOOSE_AN_ACTIVE_MEMBER}', 'owner_id');
    end if;
    return new;
end $$;

-- Linking a roster line to an account shows that account all of the line's hours, including those in earlier
-- teams. So it takes managing each of those teams, or a manager could link the line to themselves.
create function can_link_member(member uuid) returns boolean
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return current_user_id() is null
        or granted_scope('teams.manage') is not distinct from 'all'
        or not exists (select from entries
                       where org_id = current_org_id() and member_id = member
                         and team_id <> all ((select my_team_ids())::uuid[]));
end $$;

-- Links a roster line to the account with its address. A change of address moves a link that the old address
-- made, but not one that was set or removed by hand.
create function link_member() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.user_id is distinct from old.user_id then
        -- A leaver's last week may still need a line. No request can add one that is archived.
        if tg_op = 'INSERT' and new.is_archived then
            return new;
        elsif new.user_id is not null and not is_active_member(new.org_id, new.user_id) then
            perform refuse(422, '${CHOOSE_AN_ACTIVE_MEMBER}', 'user_id');
        -- In a nested trigger the link comes from someone joining the organization, so it needs no check.
        elsif new.user_id is not null and pg_trigger_depth() = 1 and not can_link_member(new.id) then
            perform refuse(403, 'This person has hours in a team that you don''t manage.');
        end if;
    elsif new.email is distinct from old.email
          and (old.user_id is null or old.email = (select email from users where id = old.user_id)) then
        new.user_id := (select id from users where email = new.email and is_active_member(new.org_id, id)
                          and (tg_op = 'INSERT' or can_link_member(new.id)));
    end if;
    return new;
end $$;

create function link_roster_to_newcomer() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update team_members set user_id = new.user_id
    where org_id = new.org_id and user_id is null and is_active_member(new.org_id, new.user_id)
      and email = (select email from users where id = new.user_id);
    return null;
end $$;

create function archive_lines_of_leaver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update team_members set is_archived = true
    where (org_id, user_id) = (new.org_id, new.user_id) and not is_archived;
    return null;
end $$;

create trigger archive_roster after update of is_active on memberships for each row
when (old.is_active and not new.is_active) execute function archive_lines_of_leaver();
create trigger check_owner before insert or update on teams for each row execute function check_team_owner();
create trigger link before insert or update on team_members for each row execute function link_member();
create trigger link_roster after insert on memberships
for each row execute function link_roster_to_newcomer();
create trigger stamp before update on teams for each row execute function stamp_update();
create trigger stamp before update on team_members for each row execute function stamp_update();

call audit_table('teams', 'teams.manage');
call audit_table('team_members', 'teams.manage');

alter table teams enable row level security;
alter table team_members enable row level security;

grant select, insert (name, owner_id), update (name, owner_id, is_archived) on teams to vantage_app;
grant select, insert (id, team_id, name, email, user_id), update (team_id, name, email, user_id, is_archived)
    on team_members to vantage_app;

create policy manage on teams using (
    org_id = (select current_org_id())
    and (select granted_scope('teams.manage')) >= owner_distance(owner_id, (select current_user_id())));

create policy manage on team_members
using (org_id = (select current_org_id()) and team_id in (select id from teams));

-- Notices.

create function team_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select name from teams
            where (org_id, id) = (current_org_id(), wanted)
              and granted_scope('teams.manage') >= owner_distance(owner_id, current_user_id()));
end $$;

create trigger notice after update of owner_id on teams for each row execute function notice_new_owner();

-- Which dashboard a member lands on, and whom they can ask for more.

create type dashboard as enum ('default', 'admin', 'manager', 'ops', 'finance', 'viewer');

alter table memberships add custom_dashboard dashboard not null default 'default';

alter table organizations add hides_first_steps boolean not null default false;
grant update (hides_first_steps) on organizations to vantage_app;

-- A layout grants nothing, so there is no change of access to judge.
create function set_dashboard(person uuid, layout dashboard) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_person_change(person);
    update memberships set custom_dashboard = layout where org_id = current_org_id() and user_id = person;
end $$;

-- The names of up to three other people who can change my access.
create function people_to_ask() returns setof text
language sql stable security definer set search_path = public, pg_temp as $$
    select name from holders_of('people.manage', 4) where id <> current_user_id() and (select in_organization()) limit 3
$$;

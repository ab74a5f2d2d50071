-- People are `person1@example.com` and up, with the demo's password. Every twentieth, from the first on,
-- manages a team of twenty; the rest are members.
create or replace function pg_temp.add_people(wanted integer) returns void language plpgsql as $$
declare
    made constant integer := (select count(*) from users where email ~ '^person[0-9]+@example\.com$');
    missing constant integer := wanted - (select count(*) from memberships where org_id = current_org_id());
    given constant text[] :=
      '{Ava,Bram,Chen,Dara,Emil,Farah,Goran,Hana,Ivo,Jun,Kofi,Lena,Milo,Nia,Otto,Pia,Ravi,Sana,Teo,Uma}';
    family constant text[] :=
      '{Abbas,Berg,Costa,Dubois,Eze,Fischer,Gupta,Horvat,Ito,Jensen,Kim,López,Moreau,Novak,Osei,Park,Quinn}';
begin
    create temporary table newcomers on commit drop as
    select n, new_id() as id, 'person' || n || '@example.com' as email, (n - 1) / 20 * 20 + 1 as lead,
           given[n % 20 + 1] || ' ' || family[n % 17 + 1] || ' ' || n as name
    from generate_series(made + 1, made + missing) n;

    insert into users (id, email, name) select id, email, name from newcomers;
    insert into credentials
    select n.id, c.password_hash from newcomers n, credentials c where c.user_id = pg_temp.person('viewer');
    analyze users;
    insert into memberships (org_id, user_id, reports_to)
    select current_org_id(), id, nullif(pg_temp.person('person' || lead), id) from newcomers;
    insert into membership_roles
    select r.org_id, n.id, r.id from newcomers n
    join roles r on r.org_id = current_org_id()
                and r.built_in = case when n.n = n.lead then 'manager' else 'member' end;
    analyze memberships;
    insert into teams (name, owner_id) select 'Team ' || (n / 20 + 1), id from newcomers where n = lead;
    insert into team_members (team_id, name, email)
    select t.id, n.name, n.email from newcomers n
    join teams t on t.org_id = current_org_id() and t.owner_id = pg_temp.person('person' || n.lead)
                and t.name = 'Team ' || (n.lead / 20 + 1);
end $$;

-- Everyone on a roster gets one entry a working day, going back from their oldest, newest days first.
create or replace function pg_temp.add_entries(wanted integer) returns void language plpgsql as $$
declare
    missing constant integer := wanted - (select count(*) from entries where org_id = current_org_id());
    people constant integer := (select count(*) from team_members where org_id = current_org_id());
    oldest constant date := (
        select coalesce(min(date), current_date) from entries where org_id = current_org_id());
    first_day constant date := oldest - (missing / greatest(people, 1) + 5) * 7 / 5 - 7;
begin
    if missing <= 0 then
        return;
    elsif first_day < '1970-01-01' then
        raise exception 'that many entries would reach back before 1970; ask for more --people';
    end if;
    insert into demo_rows
    select m.id, m.team_id, day, 0, m.name || day
    from (select m.*, (select coalesce(min(date), current_date + 1) from entries e
                       where (e.org_id, e.member_id) = (m.org_id, m.id)) as since
          from team_members m where m.org_id = current_org_id() offset 0) m,
         generate_series(1, m.since - first_day) ago, lateral (select m.since - ago as day) days
    where extract(isodow from day) < 6
    order by day desc, m.id limit missing;
    perform pg_temp.import_demo_rows(date_trunc('week', current_date)::date - 14);
end $$;

select pg_temp.add_people(people) from wanted_sizes;
select pg_temp.add_entries(entries) from wanted_sizes;

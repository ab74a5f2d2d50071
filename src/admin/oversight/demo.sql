-- Access has been as it is for over a year, except that Omar could see revenue for part of last March.
delete from access_facts where until is not null;
update access_facts set since = now() - interval '500 days';

select pg_temp.be('owner');
with march as (select date_trunc('year', now() - interval '3 months') + interval '2 months 8 days 9 hours' as since)
insert into access_facts (org_id, kind, subject_id, detail, value, since, until, was_found, given_by, given_as, ended_by)
select current_org_id(), 'override', pg_temp.person('ops'), 'revenue.view',
       jsonb_build_array(jsonb_build_object('scope', 'all', 'ends_at', null, 'reason', 'Covering for Fatima')),
       since, since + interval '11 days', false, current_user_id(), current_user_id(), current_user_id()
from march;

-- A view that its person had agreed to.
with past as (
    insert into views (org_id, session_id, viewer_id, target_id, reason, look_only, allowed_at, started_at, expires_at,
                       ended_at)
    select current_org_id(), new_id(), pg_temp.person('rian'), pg_temp.person('regulator'),
           'A script will not open', true, at, at + interval '6 min', at + interval '1 hour', at + interval '18 min'
    from (select now() - interval '9 days 3 hours') asked (at)
    returning org_id, id, started_at)
insert into view_pages select org_id, id, address, null, started_at from past, unnest('{/,/scripts}'::text[]) address;

select pg_temp.be('executive');
select request_access('calls.view', 'all', 72, 'To follow up the leads from the trade fair', true);

-- One review that is closed, and one that Marta has still to do.
select pg_temp.be('owner');
select start_access_review(array(select id from roles where org_id = current_org_id() and built_in = 'finance'),
                           current_date, false);
select decide_review_item(id, true, 'Still runs our billing') from list_review_items(null);
select close_access_review(id) from access_reviews;
select start_access_review(array(select id from roles where org_id = current_org_id() and built_in = 'ops'),
                           current_date + 14, true);

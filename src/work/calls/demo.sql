create function pg_temp.make_call(assignee text, day integer, at time, contact text, phone text, purpose text,
                                  outcome call_outcome default null, notes text default null,
                                  follows uuid default null)
returns uuid language plpgsql as $$
declare
    made uuid;
begin
    perform pg_temp.be(assignee);
    insert into calls (contact, phone, scheduled_at, purpose, status, outcome, notes, follows_id)
    values (contact, phone, ((now() at time zone 'UTC')::date + day + at) at time zone 'UTC', purpose,
            case when outcome is null then 'scheduled' else 'done' end::call_status, outcome, notes, follows)
    returning id into made;
    return made;
end $$;

select pg_temp.make_call('executive', 0, '16:30', 'Ingrid Solheim, Café Nord', '+44 20 7946 0112',
    'Agree the fee for the terrace',
    follows => pg_temp.make_call('executive', -6, '10:00', 'Ingrid Solheim, Café Nord', '+44 20 7946 0112',
                                 'Ask about the terrace', 'interested',
                                 'Wants it open by May. Send two options first.'));
select pg_temp.make_call('executive', 0, '14:00', 'Tom Harbor', '020 7946 0348',
    'Ask for an introduction to the port authority');
select pg_temp.make_call('executive', -2, '11:30', 'Leila Mansour', '+44 161 496 0521',
    'Return her call about a loft');
select pg_temp.make_call('executive', 2, '09:30', 'Daniel Okoye, Lumen Pictures',
    '+1 202 555 0143 x21', 'Introduce the new brochure');
select pg_temp.make_call('executive', 5, '15:00', 'Sofía Ibáñez', '+44 113 496 0877',
    'First talk about a clinic');
select pg_temp.make_call('executive', -9, '13:00', 'Peter Voss', '01174960204',
    'Enquiry from the website', 'wrong_number');
select pg_temp.make_call('executive', -1, '15:45', 'Hannah Reid', '+44 131 496 0690',
    'Thank her for the referral', 'left_message');
select pg_temp.make_call('executive', 1, '12:00', 'Tom Harbor (twice)', '020 7946 0348',
    'Entered twice by mistake');
update calls set deleted_at = now() where contact = 'Tom Harbor (twice)';

select pg_temp.make_call('adi', 0, '15:15', 'Grace Whitlock, Tidewater Council', '+44 20 7946 0733',
    'Dates for the consultation');
select pg_temp.make_call('adi', 3, '10:00', 'Marco Bellini', '+44 121 496 0316',
    'Lead time for acoustic panels');
select pg_temp.make_call('adi', -4, '09:00', 'Building control', '+44 20 7946 0500 x4',
    'Fire exits of the annex', 'reached', 'A second stair is not needed below 60 people.');
select pg_temp.make_call('adi', -3, '16:00', 'Yusuf Demir', '+44 151 496 0142', 'Quote for the model');
update calls set status = 'cancelled' where contact = 'Yusuf Demir';

select pg_temp.make_call('manager', 0, '13:30', 'Ruth Harbor', '+44 20 7946 0349',
    'Access to the loading bays');
select pg_temp.make_call('manager', -1, '10:15', 'Kestrel Scaffolding', '+44 114 496 0958',
    'Take down the north wall scaffold');
select pg_temp.make_call('manager', 4, '11:00', 'Kestrel accounts', '+44 114 496 0959', 'A disputed invoice');
update calls set deleted_at = now() where contact = 'Kestrel accounts';
select pg_temp.make_call('owner', 1, '09:00', 'Alder Estates', '+44 20 7946 0861', 'Terms of the new lease');
select pg_temp.make_call('admin', 0, '17:00', 'Brightline Telecom', '+44 808 157 0192',
    'Move the office lines');
select pg_temp.make_call('rian', 0, '16:00', 'Noor Insurance', '+44 20 7946 0275',
    'Renew the indemnity cover');
select pg_temp.make_call('outsider', 0, '15:00', 'County land registry', '+1 613 555 0178',
    'Deeds of the ridge');

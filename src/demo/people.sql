do $$
declare
    firm constant uuid := create_organization('Meridian Works');
    other_firm constant uuid := create_organization('Northwind Surveying');
    account record;
begin
    for account in select * from (values
        ('rian', 'Rian Wibowo', 'owner', null),
        ('owner', 'Olivia Brandt', 'owner', null),
        ('admin', 'Amara Okafor', 'admin', null),
        ('adi', 'Adi Santoso', 'manager', null),
        ('manager', 'Marta Kowalska', 'manager', null),
        ('member', 'Mei Tanaka', 'member', 'adi'),
        ('executive', 'Ethan Clarke', 'executive', 'adi'),
        ('ops', 'Omar Haddad', 'ops', 'manager'),
        ('finance', 'Fatima Noor', 'finance', null),
        ('viewer', 'Victor Lindqvist', 'viewer', null),
        ('regulator', 'Reem Al-Sayed', 'regulator', null),
        ('outsider', 'Oscar Duarte', 'owner', null)) accounts (handle, name, role, reports_to)
    loop
        perform act_as(null, case when account.handle = 'outsider' then other_firm else firm end);
        insert into users (email, name, is_super_admin)
        values (account.handle || '@example.com', account.name, account.handle = 'rian');
        perform add_member(current_org_id(), pg_temp.person(account.handle), account.role);
        update memberships set reports_to = pg_temp.person(account.reports_to)
        where user_id = pg_temp.person(account.handle);
    end loop;
end $$;

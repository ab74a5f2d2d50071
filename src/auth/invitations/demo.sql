-- Their links are thrown away: "Resend" gives a new one.
do $$
begin
    perform pg_temp.be('outsider');
    perform invite('ines.moreau@example.com', 'Inès Moreau', '{}', false);
    perform pg_temp.be('admin');
    perform invite(address, full_name,
                   array(select id from roles where org_id = current_org_id() and built_in = role), false)
    from (values ('jonas.weber@example.com', 'Jonas Weber', 'viewer'),
                 ('lucia.ferrari@example.com', 'Lucia Ferrari', 'member')) invited (address, full_name, role);
    update invitations set expires_at = now() - interval '2 days' where email = 'jonas.weber@example.com';
end $$;

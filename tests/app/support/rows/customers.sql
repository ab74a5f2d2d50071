select lower(split_part(name, ' ', 1)) || '_contact', id from customer_contacts

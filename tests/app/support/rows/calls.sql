select name, id from calls join (values
    ('executive_call', 'Return her call about a loft'),
    ('followed_call', 'Ask about the terrace'),
    ('follow_up_call', 'Agree the fee for the terrace'),
    ('deleted_call', 'Entered twice by mistake'),
    ('adi_call', 'Lead time for acoustic panels'),
    ('manager_call', 'Access to the loading bays'),
    ('manager_deleted_call', 'A disputed invoice'),
    ('rian_call', 'Renew the indemnity cover'),
    ('foreign_call', 'Deeds of the ridge')) named (name, purpose) using (purpose)

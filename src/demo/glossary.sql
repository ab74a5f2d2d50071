select pg_temp.be('regulator');
insert into glossary_terms (kind, text, category, severity, note, exceptions) values
    ('word', 'damn', 'Language', 'low', 'Fine after seven in the evening.', '{}'),
    ('word', 'whisky', 'Alcohol', 'medium', 'Not in programmes for children.', '{Whisky Galore}'),
    ('word', 'casino', 'Gambling', 'high', null, '{Casino Royale}'),
    ('word', 'قمار', 'Gambling', 'high', 'Gambling.', '{}'),
    ('phrase', 'guaranteed returns', 'Financial claims', 'critical', 'No promise of gain may be broadcast.', '{}'),
    ('phrase', 'miracle cure', 'Health claims', 'critical', null, '{}');

select pg_temp.be('outsider');
insert into glossary_terms (kind, text, category, severity) values ('phrase', 'guaranteed returns', 'Financial claims', 'high');

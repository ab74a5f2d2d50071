select pg_temp.be('regulator');
insert into glossary_terms (kind, text, category, severity, note, exceptions) values
    ('word', 'damn', 'Language', 'low', 'Fine after seven in the evening.', '{}'),
    ('word', 'whisky', 'Alcohol', 'medium', 'Not in programmes for children.', '{Whisky Galore}'),
    ('word', 'casino', 'Gambling', 'high', null, '{Casino Royale}'),
    ('word', 'قمار', 'Gambling', 'high', 'Gambling.', '{}'),
    ('phrase', 'guaranteed returns', 'Financial claims', 'critical',
     'No promise of gain may be broadcast.', '{}'),
    ('phrase', 'miracle cure', 'Health claims', 'critical', null, '{}'),
    ('word', 'cigarette', 'Tobacco', 'high', 'No brand may be named or shown.', '{}'),
    ('word', 'jackpot', 'Gambling', 'medium', null, '{}'),
    ('phrase', 'غسيل الأموال', 'Crime', 'medium', 'Money laundering.', '{}'),
    ('phrase', 'clinically proven', 'Health claims', 'high', 'Ask the customer for the study.', '{}'),
    ('regex', '\b\d+ ?% (off|interest)\b', 'Financial claims', 'medium',
     'An offer must state its terms.', '{}'),
    ('regex', '\brisk[- ]?free\b', 'Financial claims', 'high', null, '{}');
insert into glossary_terms (kind, text, category, severity, note, is_active)
values ('word', 'lottery', 'Gambling', 'low', 'Allowed since the state lottery was licensed.', false);

select pg_temp.be('outsider');
insert into glossary_terms (kind, text, category, severity)
values ('phrase', 'guaranteed returns', 'Financial claims', 'high');

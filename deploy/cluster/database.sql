-- Run once on the primary, as a superuser. Fill in each placeholder, for instance with envsubst.

-- The owner migrates. Requests log in as a role that owns nothing, so that row security holds for them.
create role vantage login password '${OWNER_PASSWORD}';
create role vantage_app login password '${APP_PASSWORD}';
grant vantage_app to vantage;
create database vantage owner vantage;

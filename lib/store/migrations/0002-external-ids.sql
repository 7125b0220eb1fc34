-- A tenant can carry the id that it has in the host's own database. Both databases allow many nulls in a unique index.

alter table "standin_tenants" add column "external_id" text;
create unique index "standin_tenants_external_id" on "standin_tenants" ("external_id");

-- Shared plugins: who is offered each, and how far each version is released.

create table "standin_shared_plugins" (
  "name" text not null primary key,
  "offered_to_all" integer not null default 0,
  "copyable" integer not null default 0
);

create table "standin_offers" (
  "name" text not null references "standin_shared_plugins" on delete cascade,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  primary key ("name", "tenant_id")
);
create index "standin_offers_tenant" on "standin_offers" ("tenant_id");

create table "standin_releases" (
  "version_id" text not null primary key references "standin_versions" on delete cascade,
  "percent" integer not null default 0,
  "notes" text not null default '',
  "taken_back" text,
  "changed_at" integer not null
);

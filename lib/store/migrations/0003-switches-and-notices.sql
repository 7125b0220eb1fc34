-- Off switches, and the notices that wait to be sent to the host.

create table "standin_switches" (
  "kind" text not null,
  "name" text not null,
  "reason" text,
  "created_by" text not null,
  "created_at" integer not null,
  primary key ("kind", "name")
);

create table "standin_plugin_switches" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "name" text not null,
  "reason" text,
  "created_by" text not null,
  "created_at" integer not null,
  primary key ("tenant_id", "name")
);

create table "standin_notices" (
  "id" text not null primary key,
  "notice_id" text not null,
  "channel" text not null,
  "tenant_id" text references "standin_tenants" on delete cascade,
  "type" text not null,
  "data" text not null,
  "attempts" integer not null,
  "due_at" integer,
  "error" text,
  "created_at" integer not null
);
create index "standin_notices_due" on "standin_notices" ("channel", "due_at");
create index "standin_notices_tenant" on "standin_notices" ("tenant_id");

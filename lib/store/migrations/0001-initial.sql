-- Runs on both databases. Keep to the types text, integer and blob, and quote every name.

create table "standin_marks" (
  "name" text not null primary key,
  "value" text not null
);

create table "standin_counters" (
  "name" text not null primary key,
  "value" integer not null
);

create table "standin_changes" (
  "topic" text not null,
  "key" text not null,
  "sequence" integer not null,
  primary key ("topic", "key")
);
create index "standin_changes_sequence" on "standin_changes" ("sequence");

create table "standin_tenants" (
  "id" text not null primary key,
  "slug" text not null unique,
  "name" text not null,
  "search" text not null,
  "suspended" integer not null,
  "limits" text not null,
  "created_at" integer not null
);

create table "standin_domains" (
  "hostname" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade
);
create index "standin_domains_tenant" on "standin_domains" ("tenant_id");

create table "standin_audit" (
  "id" text not null primary key,
  "tenant_id" text references "standin_tenants" on delete cascade,
  "actor" text not null,
  "action" text not null,
  "subject" text not null,
  "details" text not null,
  "at" integer not null
);
create index "standin_audit_tenant" on "standin_audit" ("tenant_id", "id");

create table "standin_plugins" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "name" text not null,
  "last_number" integer not null,
  primary key ("tenant_id", "name")
);

create table "standin_versions" (
  "id" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "name" text not null,
  "number" integer,
  "filename" text not null,
  "hash" text not null,
  "bytes" integer not null,
  "manifest" text not null,
  "warnings" text not null,
  "created_by" text not null,
  "created_at" integer not null
);
create unique index "standin_versions_number" on "standin_versions" ("tenant_id", "name", "number");

create table "standin_programs" (
  "version_id" text not null primary key references "standin_versions" on delete cascade,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "compiler_version" text,
  "compiled" text,
  "bytecode" blob,
  "source" text not null
);
create index "standin_programs_tenant" on "standin_programs" ("tenant_id");

create table "standin_assets" (
  "version_id" text not null references "standin_versions" on delete cascade,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "name" text not null,
  "content_type" text not null,
  "content" blob not null,
  primary key ("version_id", "name")
);
create index "standin_assets_name" on "standin_assets" ("tenant_id", "name");

create table "standin_drafts" (
  "id" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "name" text not null,
  "author" text not null,
  "version_id" text not null unique references "standin_versions" on delete cascade,
  "expires_at" integer not null
);
create unique index "standin_drafts_author" on "standin_drafts" ("tenant_id", "name", "author");

create table "standin_libraries" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "name" text not null,
  "version" text not null,
  "filename" text not null,
  "bytes" integer not null,
  "libraries" text not null,
  "created_by" text not null,
  "created_at" integer not null,
  "source" text not null,
  primary key ("tenant_id", "name", "version")
);

create table "standin_drops" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "hash" text not null,
  "modified_at" integer not null,
  primary key ("tenant_id", "hash")
);

create table "standin_activations" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "point" text not null,
  "revision" integer not null,
  "bytes" integer not null,
  "plugins" text not null,
  "rollout" text,
  primary key ("tenant_id", "point")
);

create table "standin_history" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "point" text not null,
  "revision" integer not null,
  "plugins" text not null,
  primary key ("tenant_id", "point", "revision")
);

create table "standin_schedules" (
  "id" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "point" text not null,
  "at" integer not null,
  "plugins" text not null,
  "created_by" text not null
);
create index "standin_schedules_point" on "standin_schedules" ("tenant_id", "point");
create index "standin_schedules_due" on "standin_schedules" ("at");

create table "standin_previews" (
  "id" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "point" text not null,
  "plugins" text not null,
  "author" text not null,
  "expires_at" integer not null
);
create index "standin_previews_tenant" on "standin_previews" ("tenant_id");

create table "standin_users" (
  "id" text not null primary key,
  "email" text not null,
  "name" text not null,
  "password_hash" text,
  "platform_admin" integer not null,
  "created_at" integer not null
);
create index "standin_users_email" on "standin_users" ("email");

create table "standin_members" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "user_id" text not null references "standin_users" on delete cascade,
  "role" text not null,
  "created_at" integer not null,
  primary key ("tenant_id", "user_id")
);
create index "standin_members_user" on "standin_members" ("user_id");

create table "standin_sessions" (
  "id" text not null primary key,
  "user_id" text not null references "standin_users" on delete cascade,
  "expires_at" integer not null
);
create index "standin_sessions_user" on "standin_sessions" ("user_id");

create table "standin_tokens" (
  "id" text not null primary key,
  "hash" text not null unique,
  "user_id" text not null references "standin_users" on delete cascade,
  "tenant_id" text references "standin_tenants" on delete cascade,
  "name" text not null,
  "scopes" text not null,
  "created_at" integer not null,
  "expires_at" integer not null,
  "last_used_at" integer
);
create index "standin_tokens_user" on "standin_tokens" ("user_id");
create index "standin_tokens_tenant" on "standin_tokens" ("tenant_id");

create table "standin_links" (
  "id" text not null primary key,
  "hash" text not null unique,
  "kind" text not null,
  "email" text not null,
  "tenant_id" text references "standin_tenants" on delete cascade,
  "user_id" text references "standin_users" on delete cascade,
  "role" text,
  "created_by" text references "standin_users" on delete cascade,
  "created_at" integer not null,
  "expires_at" integer not null
);
create index "standin_links_tenant" on "standin_links" ("tenant_id");

create table "standin_throttles" (
  "key" text not null primary key,
  "count" integer not null,
  "reset_at" integer not null
);

create table "standin_deliveries" (
  "id" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "event_id" text not null,
  "point" text not null,
  "plugin" text not null,
  "rollout_id" text,
  "source" text not null,
  "data" text not null,
  "depth" integer not null,
  "attempts" integer not null,
  "state" text not null,
  "due_at" integer not null,
  "error_code" text,
  "error_message" text,
  "created_at" integer not null
);
create index "standin_deliveries_due" on "standin_deliveries" ("state", "due_at");
create index "standin_deliveries_tenant" on "standin_deliveries" ("tenant_id", "state", "id");

create table "standin_documents" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "preview_id" text not null,
  "plugin" text not null,
  "collection" text not null,
  "id" text not null,
  "bytes" integer not null,
  "value" text,
  primary key ("tenant_id", "preview_id", "plugin", "collection", "id")
);

create table "standin_health" (
  "id" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "version_id" text not null,
  "plugin" text not null,
  "version" integer not null,
  "point" text not null,
  "side" text not null,
  "minute" integer not null,
  "requests" integer not null,
  "failures" integer not null,
  "latencies" text not null
);
create index "standin_health_tenant" on "standin_health" ("tenant_id", "minute");
create index "standin_health_minute" on "standin_health" ("minute");

create table "standin_logs" (
  "id" text not null primary key,
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "version_id" text not null,
  "plugin" text not null,
  "version" integer not null,
  "point" text not null,
  "side" text not null,
  "level" text not null,
  "code" text,
  "message" text not null,
  "line" integer,
  "column" integer,
  "at" integer not null
);
create index "standin_logs_tenant" on "standin_logs" ("tenant_id", "id");
create index "standin_logs_at" on "standin_logs" ("at");

create table "standin_storage_usage" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "preview_id" text not null,
  "plugin" text not null,
  "documents" integer not null,
  "bytes" integer not null,
  "commits" integer not null,
  "contended" integer not null,
  "expires_at" integer,
  primary key ("tenant_id", "preview_id", "plugin")
);

create table "standin_suspensions" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "version_id" text not null,
  "plugin" text not null,
  "version" integer not null,
  "point" text not null,
  "side" text not null,
  "code" text not null,
  "message" text not null,
  "since" integer not null,
  "retry_at" integer not null,
  "strikes" integer not null,
  primary key ("version_id", "point", "side")
);
create index "standin_suspensions_tenant" on "standin_suspensions" ("tenant_id");

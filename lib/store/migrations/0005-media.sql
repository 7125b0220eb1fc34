-- The images and fonts that tenants upload.

create table "standin_media" (
  "tenant_id" text not null references "standin_tenants" on delete cascade,
  "name" text not null,
  "filename" text not null,
  "content_type" text not null,
  "bytes" integer not null,
  "created_by" text not null,
  "created_at" integer not null,
  "content" blob not null,
  primary key ("tenant_id", "name")
);
create index "standin_media_name" on "standin_media" ("name");

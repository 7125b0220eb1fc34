-- Who made each state of a point, and when. A rollback keeps the states that it passes, marked as used up.

alter table "standin_activations" add column "made_by" text;
alter table "standin_activations" add column "made_at" integer;
alter table "standin_history" add column "made_by" text;
alter table "standin_history" add column "made_at" integer;
alter table "standin_history" add column "used_up" integer not null default 0;

-- The tables and functions of a site. They are made, and called, with the site's schema alone on
-- the search path. A change here that an older sma would misread needs a new format number.

create table site (
    format integer not null,
    identity text not null,
    -- 'arriving' until a migration has switched over, 'live', or 'left' after one has gone away.
    state text not null,
    -- The most recently edited sma.toml of any host, for a host that joins without one.
    settings bytea not null,
    settings_edited timestamptz not null
);

create table items (
    file bigint not null,
    id bytea not null,
    item bytea not null,
    primary key (file, id)
) with (fillfactor = 85);

create table views (
    name text not null,
    account_schema text not null,
    account bytea not null,
    file bytea not null,
    primary key (account_schema, name)
);

-- A row of the next three tables counts only while its port is alive.
create unlogged table ports (
    port integer primary key,
    pid bigint not null,
    host text default host(inet_client_addr()),
    backend integer not null default pg_backend_pid(),
    account bytea,
    since timestamptz,
    -- The process may have released locks that are still in the table.
    is_unsettled boolean not null default false,
    -- How many times it has brought the table up to date.
    round bigint not null default 0
) with (fillfactor = 20);

create unlogged table locks (
    file bigint not null,
    id bytea not null,
    port integer not null,
    primary key (file, id)
);

create unlogged table waits (
    port integer primary key,
    file bigint not null,
    id bytea not null,
    is_patient boolean not null,
    since timestamptz not null,
    asked timestamptz not null
) with (fillfactor = 20);
create index on waits (file, id);

-- The first half of the key of every advisory lock. The second half is:
--   0 to 2047  a port is claimed      4096 + port  it is alive
--   -1         writers, shared by groups of writes and exclusive for a change to files
--   -2         users, shared by every session and exclusive for a migration
--   -3         the search for a deadlock
create function site_key() returns integer language sql stable
    as $$ select 'site'::regclass::oid::integer $$;

-- Whether another session is on the port. If none is, none can be until this transaction ends.
create function is_alive(port integer) returns boolean language sql
    as $$ select not pg_try_advisory_xact_lock_shared(site_key(), 4096 + port) $$;

-- Claims the lowest free port and clears away what its last user left. The caller makes it alive
-- once that has been committed.
create function claim_port(its_pid bigint, port_count integer) returns integer
language plpgsql as $$
begin
    for candidate in 0 .. port_count - 1 loop
        if pg_try_advisory_lock(site_key(), candidate) then
            delete from locks where port = candidate;
            delete from waits where port = candidate;
            delete from ports where port = candidate;
            insert into ports (port, pid) values (candidate, its_pid);
            return candidate;
        end if;
    end loop;
    return null;
end $$;

-- The ports from the holder of a lock round to me, if each waits for the next.
create function circle_of_waits(me integer, its_file bigint, its_id bytea) returns integer[]
language sql as $$
    with recursive chain (port, path) as (
        select port, array[port] from locks where file = its_file and id = its_id
        union all
        select next.port, chain.path || next.port
        from chain, lateral (
            select (select l.port from locks l where l.file = w.file and l.id = w.id) as port
            from waits w where w.port = chain.port and w.is_patient) as next
        where chain.port <> me and next.port <> all (chain.path) and is_alive(chain.port))
    select path from chain where port = me
$$;

-- Takes a lock and then reads its item, or else joins the queue for it. The holder is null when
-- the lock is free but it is another's turn. A waiter that has stopped asking is passed.
create function take_lock(
    me integer, its_file bigint, its_id bytea, will_wait boolean, is_queued boolean,
    was_settled boolean,
    out holder integer, out unsettled_round bigint, out circle integer[], out content bytea)
language plpgsql as $$
declare
    queued_since timestamptz := 'infinity';
begin
    if is_queued then
        select since into queued_since from waits where port = me;
    end if;
    loop
        insert into locks select its_file, its_id, me
        where not exists (
            select from waits where file = its_file and id = its_id and since < queued_since
                and asked > now() - interval '250 milliseconds')
        on conflict do nothing;
        if found then
            holder := me;
            exit;
        end if;
        select l.port, (select p.round from ports p where p.port = l.port and p.is_unsettled)
        into holder, unsettled_round from locks l where l.file = its_file and l.id = its_id;
        exit when holder is null or holder = me or is_alive(holder);
        delete from locks where file = its_file and id = its_id and port = holder;
    end loop;

    if holder = me then
        if is_queued then
            delete from waits where port = me;
        end if;
        if was_settled then
            update ports set is_unsettled = true where port = me;
        end if;
        -- A statement of its own, so that it sees all that the last holder committed.
        select item into content from items where file = its_file and id = its_id;
        return;
    end if;

    if will_wait and holder is not null then
        -- One at a time, so that only one process in a circle is told.
        perform pg_advisory_xact_lock(site_key(), -3);
        circle := circle_of_waits(me, its_file, its_id);
    end if;
    if circle is not null then
        delete from waits where port = me;
    elsif is_queued then
        update waits set is_patient = will_wait, asked = now() where port = me;
    else
        insert into waits values (me, its_file, its_id, will_wait, now(), now());
    end if;
end $$;

-- Frees the locks that a process has released.
create function settle(me integer, files bigint[], ids bytea[], has_more boolean) returns void
language plpgsql as $$
declare
    released record;
begin
    for released in select * from unnest(files, ids) as key (file, id) loop
        delete from locks where file = released.file and id = released.id and port = me;
    end loop;
    update ports set is_unsettled = has_more, round = round + 1 where port = me;
end $$;

-- Row by row, because a join may be planned as a pass over the whole table.
create function delete_items(files bigint[], ids bytea[]) returns void language plpgsql as $$
declare
    doomed record;
begin
    for doomed in select * from unnest(files, ids) as key (file, id) loop
        delete from items where file = doomed.file and id = doomed.id;
    end loop;
end $$;

-- The rest serve views. They work on data in the escape form of bytea, where each mark is a
-- backslash and three digits, and no other backslash is followed by those digits.
create function escaped(data bytea) returns text language sql immutable strict parallel safe
    as $$ select replace(encode(data, 'escape'), E'\\\\', E'\\134') $$;

-- UTF-8 if it is valid, and otherwise Latin-1.
create function as_text(data text) returns text language plpgsql stable strict as $$
declare
    bytes bytea;
begin
    if strpos(data, E'\\') = 0 then
        return nullif(data, '');
    end if;
    bytes := decode(replace(data, E'\\000', E'\\134000'), 'escape');
    begin
        return convert_from(bytes, 'UTF8');
    exception when character_not_in_repertoire or untranslatable_character then
        return convert_from(bytes, 'LATIN1');
    end;
end $$;

create function as_number(data text, places integer) returns numeric
language sql immutable parallel safe as $$
    select case when data ~ '^[-+]?([0-9]{1,200}([.][0-9]{0,200})?|[.][0-9]{1,200})$'
        then (data || 'e-' || places::text)::numeric end
$$;

create function as_date(data text) returns date language sql immutable parallel safe as $$
    select case when data ~ '^[-+]?0*[0-9]{1,6}$' then date '1967-12-31' + data::integer end
$$;

create function as_time(data text) returns time language sql immutable parallel safe as $$
    select case when data ~ '^[-+]?0*[0-9]{1,9}$'
        then time '00:00' + data::integer * interval '1 second' end
$$;

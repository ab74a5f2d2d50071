# /etc/patroni/config.yml, for each of the pair. Fill in each placeholder, for instance with envsubst.

scope: vantage
name: ${DB_NAME}

restapi:
  listen: ${DB_HOST}:${DB_PATRONI_PORT}
  connect_address: ${DB_HOST}:${DB_PATRONI_PORT}
  # For requests that change something. HAProxy's checks need none.
  authentication:
    username: patroni
    password: "${PATRONI_PASSWORD}"

etcd3:
  hosts: ${ETCD1_ADDRESS},${ETCD2_ADDRESS},${ETCD3_ADDRESS}

bootstrap:
  # Read once, when the pair is made. Afterwards, change these with `patronictl edit-config`.
  dcs:
    # A dead primary is replaced after ttl seconds. Keep loop_wait + 2 * retry_timeout within it.
    ttl: 20
    loop_wait: 2
    retry_timeout: 9
    # A commit is confirmed once both servers have it, and only such a standby is promoted.
    synchronous_mode: true
    # Even with one server left. Writes then wait for a standby, since a lone copy could be lost.
    synchronous_mode_strict: true
    postgresql:
      # A former primary drops what it never had confirmed, and comes back as the standby.
      use_pg_rewind: true
      parameters:
        synchronous_commit: "on"
        password_encryption: scram-sha-256
        # Rewinding reads the log back to the last checkpoint that the two share.
        wal_keep_size: 1GB
  initdb:
    - encoding: UTF8
    - locale: C.UTF-8
    - data-checksums

postgresql:
  listen: ${DB_HOST}:${DB_PORT}
  connect_address: ${DB_HOST}:${DB_PORT}
  bin_dir: ${POSTGRES_PROGRAMS}
  data_dir: ${DB_DIRECTORY}/data
  pgpass: ${DB_DIRECTORY}/pgpass
  authentication:
    superuser:
      username: postgres
      password: "${SUPERUSER_PASSWORD}"
    replication:
      username: replicator
      password: "${REPLICATION_PASSWORD}"
  parameters:
    unix_socket_directories: ${DB_DIRECTORY}
  pg_hba:
    - local all all scram-sha-256
    - host all all ${PRIVATE_NETWORK} scram-sha-256
    - host replication replicator ${PRIVATE_NETWORK} scram-sha-256

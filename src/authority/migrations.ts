// A released migration never changes. A change to the tables is the next number.
import type { CreateTableBuilder, Kysely, Migration } from 'kysely';

type Table = CreateTableBuilder<string, string>;

function withTexts(table: Table, required: string[], optional: string[] = []): Table {
  return [...required, ...optional].reduce(
    (built, name) =>
      built.addColumn(name, 'text', (column) =>
        required.includes(name) ? column.notNull() : column,
      ),
    table,
  );
}

async function createTables({ schema }: Kysely<unknown>, isPostgres: boolean): Promise<void> {
  const keyed = (name: string, key: string, type: 'text' | 'integer' | 'serial' = 'text'): Table =>
    schema.createTable(name).addColumn(key, type, (column) => column.primaryKey());
  const steps = [
    withTexts(
      keyed('authority', 'id', 'integer'),
      ['certificate', 'chain', 'token_hash'],
      ['sealed_key'],
    ),
    withTexts(
      keyed('registrations', 'serial'),
      ['kind', 'state', 'fields', 'spki', 'key_id', 'created_at'],
      ['status', 'note'],
    ),
    withTexts(
      keyed('certificates', 'serial'),
      [
        'registration',
        'slot',
        'pem',
        'user_dn',
        'user_name',
        'key_id',
        'scope',
        'type',
        'status',
        'issued_at',
      ],
      ['revoked_at', 'reason'],
    ).addUniqueConstraint('one_certificate_a_slot', ['registration', 'slot']),
    withTexts(
      keyed('changes', 'id'),
      ['certificate', 'change', 'state', 'created_at'],
      ['result', 'note'],
    ),
    withTexts(keyed('log', 'id', isPostgres ? 'serial' : 'integer'), [
      'at',
      'actor',
      'action',
      'target',
      'detail',
    ]),
    schema
      .createIndex('registrations_by_state')
      .on('registrations')
      .columns(['state', 'created_at']),
    schema.createIndex('certificates_by_revocation').on('certificates').column('revoked_at'),
    schema.createIndex('changes_by_certificate').on('changes').column('certificate'),
  ];
  for (const step of steps) await step.execute();
}

async function addLastStart({ schema }: Kysely<unknown>): Promise<void> {
  await schema.alterTable('authority').addColumn('crl_url', 'text').execute();
  await schema.alterTable('authority').addColumn('max_days', 'integer').execute();
}

export function migrationsFor(isPostgres: boolean): Record<string, Migration> {
  return {
    '001-tables': { up: (db: Kysely<unknown>) => createTables(db, isPostgres) },
    '002-last-start': { up: addLastStart },
  };
}

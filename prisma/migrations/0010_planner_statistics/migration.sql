-- Statistics of bank_id make the planner expect one row of any bank that is newer than they are. Every index that starts
-- with bank_id then looks equally good, so a search for one code may read the whole bank, and so may the check of a
-- foreign key. Without those statistics, the planner expects 0.5% of the table for every bank, and picks the right index.
-- This concerns only the tables that have several such indexes.
DO $$
DECLARE
  target  regclass;
  guard   text := (SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = 'questionnaires'::regclass AND tgname = 'ledger_only_grows');
BEGIN
  FOREACH target IN ARRAY '{questions, questionnaires, students, attempts}'::regclass[] LOOP
    BEGIN
      IF EXISTS (SELECT FROM pg_stats WHERE schemaname = current_schema() AND tablename = target::text AND attname = 'bank_id') THEN
        -- Before PostgreSQL 18, a table's owner can delete statistics only by setting the column's type. No row is
        -- rewritten, but the column must not be named in a trigger meanwhile.
        DROP TRIGGER ledger_only_grows ON questionnaires;
        EXECUTE format('ALTER TABLE %s ALTER bank_id TYPE integer', target);
        EXECUTE guard;
      END IF;
      EXECUTE format('ALTER TABLE %s ALTER bank_id SET STATISTICS 0', target);
    EXCEPTION WHEN feature_not_supported OR internal_error THEN
      -- A view or a distribution by bank can forbid the change. The table then keeps its statistics up to date.
      RAISE WARNING 'The table % keeps its statistics of bank_id: %', target, SQLERRM;
    END;
  END LOOP;
END
$$;

"""Opens each row policy in turn: it then lets every row through, whoever asks."""

from collections.abc import Iterator

from .suite import Mutant, Suite, modules_mentioning

POLICIES = """
    select tablename, policyname, format('alter policy %I on %I', policyname, tablename)
           || case when qual is null then '' else ' using (true)' end
           || case when with_check is null then '' else ' with check (true)' end
    from pg_policies order by 1, 2"""
WALL_TESTS = ("row_security::", "model::the_database_alone")


def mutants(tests: Suite) -> Iterator[Mutant]:
    for test in tests.named(*WALL_TESTS):
        tests.expect_to_pass(test)
    for line in tests.sql(POLICIES).splitlines():
        table, policy, opening = line.split("|")
        own = modules_mentioning(f"from {table}", f"into {table}", f"update {table}")
        quick, slow = tests.named(WALL_TESTS[0]), tests.named(*WALL_TESTS[1:], *own[:3])
        yield Mutant(f"{table} {policy}", f"PROVE_SQL={opening}", quick, slow, policy)

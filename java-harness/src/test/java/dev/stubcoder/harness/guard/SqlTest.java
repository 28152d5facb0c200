package dev.stubcoder.harness.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "reads | SELECT * FROM t WHERE note = 'delete; me' FOR UPDATE",
                "reads | (select replace(a, 'x', 'y') from t) -- update",
                "adds | INSERT INTO t (a) VALUES ('update');",
                "changes | SELECT 1; DROP TABLE t",
                "changes | SELECT * INTO copy FROM t",
                "changes | WITH gone AS (DELETE FROM t RETURNING id) SELECT * FROM gone",
                "changes | INSERT INTO t VALUES (1) ON CONFLICT (id) DO UPDATE SET a = 2",
                "changes | INSERT OR REPLACE INTO t VALUES (1)",
                "changes | {call purge()}",
                "changes | TRUNCATE TABLE t"
            })
    void aStatementIsHarmlessOnlyIfThatIsPlain(String expected, String sql) {
        String shape = Sql.shape(sql);
        assertEquals(expected, Sql.onlyReads(shape) ? "reads" : Sql.onlyAdds(shape) ? "adds" : "changes");
    }

    @ParameterizedTest
    @CsvSource({
        "true, jdbc:h2:mem:test;MODE=MySQL",
        "true, jdbc:hsqldb:mem:test",
        "true, jdbc:derby:memory:test;create=true",
        "true, jdbc:sqlite::memory:",
        "true, jdbc:sqlite:file:test?mode=memory",
        "false, jdbc:h2:tcp://localhost/mem:test",
        "false, jdbc:h2:./memory",
        "false, jdbc:postgresql://localhost/mem"
    })
    void aDatabaseIsInMemoryOnlyInThisProcess(boolean expected, String url) {
        assertEquals(expected, Sql.isInMemory(url));
    }
}

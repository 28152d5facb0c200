package dev.stubcoder.harness.oracles;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class OracleListTest {
    @Test
    void expectStartsAnOracleOnlyAsAWord() {
        assertEquals(Role.STEP, OracleList.roleOf("reactor.test.StepVerifier$Step", "expectNext"));
        assertEquals(Role.OTHER, OracleList.roleOf("reactor.test.StepVerifier$Step", "expectError"));
        assertEquals(Role.NONE, OracleList.roleOf("shop.TillTest", "expectedTotal"));
    }

    @Test
    void aChecksNameCountsOnlyInItsLibrary() {
        assertEquals(Role.SUBJECT, OracleList.roleOf("com.google.common.truth.Expect", "that"));
        assertEquals(Role.CHECK, OracleList.roleOf("org.assertj.core.api.ListAssert", "isEmpty"));
        assertEquals(Role.NONE, OracleList.roleOf("java.util.List", "isEmpty"));
    }

    @Test
    void theOwnerDecidesWhichArgumentIsTheActualValue() {
        assertEquals(Role.ACTUAL_FIRST, OracleList.roleOf("org.testng.Assert", "assertEquals"));
        assertEquals(Role.EXPECTED_FIRST, OracleList.roleOf("org.testng.AssertJUnit", "assertEquals"));
    }
}

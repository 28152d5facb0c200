package teller;

import static org.junit.Assert.*;
import static org.mockito.Mockito.*;

import ledger.Ledger;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class ParameterizedTellerTest {
    @Parameterized.Parameter public long balance;

    @Parameterized.Parameters
    public static Object[] balances() {
        return new Object[] {7L, 300L};
    }

    @Test
    public void passesForEveryParameter() {
        Ledger ledger = mock(Ledger.class);
        when(ledger.balance("a1")).thenReturn(balance); //+
        assertEquals(balance + 500, new Teller(ledger).available("a1"));
    }
}

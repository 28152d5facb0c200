package teller;

import static org.junit.Assert.*;
import static org.mockito.Mockito.*;

import java.util.*;
import ledger.Ledger;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.mockito.ArgumentMatchers; //+
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.junit.MockitoJUnitRunner;

@RunWith(MockitoJUnitRunner.class)
public class TellerTest {
    @Mock private Ledger ledger;
    @InjectMocks private Teller teller;

    @Test
    public void usesOnlyTheLibraryOfJava8() {
        when(ledger.owners("a1")).thenReturn(Collections.singletonList("Ines")); //+
        when(ledger.balance("a1")).thenReturn(75L); //+
        assertEquals("Ines: 75", teller.statement("a1"));
    }

    @Test(expected = IllegalStateException.class)
    public void makesTheCodeThrowWhatIsExpected() {
        when(ledger.isFrozen("a1")).thenReturn(true); //+
        teller.available("a1");
    }

    @Test
    public void matchesAnyVariableArguments() {
        when(ledger.format(eq("%s %s"), any())).thenReturn("slip 9"); //+
        assertEquals("slip 9", teller.slip());
    }

    @Test
    public void namesTheTypeOfVariableArgumentsAmongOverloads() {
        when(ledger.post(eq("fee"), ArgumentMatchers.<Object>any())).thenReturn("F-6"); //+
        assertEquals("F-6", teller.book());
    }

    @Test
    public void repairDropsWhatTheStrictRunnerRefuses() {
        when(ledger.balance("a1")).thenReturn(20L);
        when(ledger.owners("a1")).thenReturn(Arrays.asList("Ines")); //-
        assertEquals(520, teller.available("a1"));
    }
}

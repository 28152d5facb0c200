package library;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.Mockito.when;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class LateFeesTest {
    @Mock Loans loans;
    @InjectMocks LateFees fees;

    // Fails since LateFees calls another method: try "Repair stub code" in it.
    @Test
    void chargesForEachDay() {
        when(loans.daysOnLoan("card-7")).thenReturn(4);

        assertEquals(100, fees.centsOwed("card-7"));
    }

    @Test
    void capsTheFee() {
        when(loans.daysOverdue("card-7")).thenReturn(365);

        assertEquals(1000, fees.centsOwed("card-7"));
    }
}

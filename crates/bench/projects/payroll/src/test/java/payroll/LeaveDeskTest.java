package payroll;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LeaveDeskTest {
    private static final LocalDate START = LocalDate.of(2025, 7, 14);

    private final Staff staff = mock(Staff.class);
    private final LeaveDesk desk = new LeaveDesk(staff);

    @Test
    void booksLeaveAndSaysWhatIsLeft() {
        when(staff.find(8)).thenReturn(Optional.of(employee("Jon", Grade.JUNIOR, START.minusYears(2))));
        when(staff.leaveTaken(8, 2025)).thenReturn(11);

        assertEquals(9, desk.request(8, START, 5));
        verify(staff).bookLeave(8, 5);
    }

    @Test
    void refusesMoreDaysThanAreLeft() {
        when(staff.find(8)).thenReturn(Optional.of(employee("Jon", Grade.SENIOR, START.minusYears(2))));
        when(staff.leaveTaken(8, 2025)).thenReturn(28);

        PayrollException refusal = assertThrows(PayrollException.class, () -> desk.request(8, START, 5));

        assertEquals("Short of 3 days", refusal.getMessage());
    }

    @Test
    void refusesLeaveDuringProbation() {
        when(staff.find(8)).thenReturn(Optional.of(employee("Jon", Grade.JUNIOR, START.minusDays(30))));

        PayrollException refusal = assertThrows(PayrollException.class, () -> desk.request(8, START, 1));

        assertEquals("Still on probation", refusal.getMessage());
    }

    @Test
    void findsWhoWasHiredFirst() {
        Employee recent = employee("Jon", Grade.JUNIOR, LocalDate.of(2024, 1, 8));
        Employee veteran = employee("Alba", Grade.LEAD, LocalDate.of(2011, 9, 1));
        when(staff.inTeam("billing")).thenReturn(List.of(recent, veteran));

        assertEquals("Alba", desk.longestServing("billing"));
    }

    @Test
    void onlyLeadsApprove() {
        when(staff.inTeam("billing"))
                .thenReturn(List.of(employee("Jon", Grade.JUNIOR, START), employee("Alba", Grade.LEAD, START)));

        assertEquals(List.of("Alba"), desk.approvers("billing"));
    }

    private static Employee employee(String name, Grade grade, LocalDate hired) {
        return new Employee(8, name, "NL02 0008", grade, BigDecimal.TEN, hired);
    }
}

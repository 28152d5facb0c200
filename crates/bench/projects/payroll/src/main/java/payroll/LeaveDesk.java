package payroll;

import java.time.LocalDate;
import java.util.List;

public class LeaveDesk {
    private static final int PROBATION_DAYS = 90;

    private final Staff staff;

    public LeaveDesk(Staff staff) {
        this.staff = staff;
    }

    public int request(long id, LocalDate start, int days) {
        Employee employee = staff.find(id).orElseThrow(() -> new PayrollException("No employee " + id));
        if (start.isBefore(employee.hired().plusDays(PROBATION_DAYS))) {
            throw new PayrollException("Still on probation");
        }
        int allowance = employee.grade() == Grade.JUNIOR ? 25 : 30;
        int left = allowance - staff.leaveTaken(id, start.getYear()) - days;
        if (left < 0) {
            throw new PayrollException("Short of " + -left + " days");
        }
        staff.bookLeave(id, days);
        return left;
    }

    public String longestServing(String team) {
        Employee longest = null;
        for (Employee employee : staff.inTeam(team)) {
            if (longest == null || employee.hired().isBefore(longest.hired())) {
                longest = employee;
            }
        }
        return longest == null ? "nobody" : longest.name();
    }

    public List<String> approvers(String team) {
        return staff.inTeam(team).stream()
                .filter(employee -> employee.grade() == Grade.LEAD)
                .map(Employee::name)
                .toList();
    }
}
